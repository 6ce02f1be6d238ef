"""type = "elastic"."""

from typing import Any

from frame_fe.analyses.elastic import ElasticResult, elastic
from frame_fe.io.analyses.base import FrameAnalysis, Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import (
    STALLED,
    GeometryKey,
    factor,
    largest_displacement,
    state_keys,
    state_tables,
)
from frame_fe.io.case import Case
from frame_fe.io.schema.references import Combination
from frame_fe.io.series import Series
from frame_fe.io.table import Table
from frame_fe.model.names import listing
from frame_fe.model.units import Units, rounded


class Elastic(FrameAnalysis):
    """Forces and displacements with no hinge allowed to yield."""

    result_type = ElasticResult
    loads: Combination
    geometry: GeometryKey = "linear"

    def run(self, case: Case, progress: Progress | None) -> ElasticResult:
        return elastic(case.frame, case.combine(self.loads), geometry=self.geometry)

    @classmethod
    def document(cls, result: ElasticResult) -> dict[str, Any]:
        keys = attributes(result, "status", "passed", "load_factor", "utilisation", "overstressed")
        return {**keys, "state": state_keys(result.state)}

    @classmethod
    def tables(cls, result: ElasticResult) -> dict[str, Table]:
        return state_tables(result.state)

    @classmethod
    def shapes(cls, result: ElasticResult) -> dict[str, Series]:
        return {"shapes": Series(1, [(1, result.state)])}

    @classmethod
    def summary(cls, result: ElasticResult, units: Units) -> Summary:
        if result.status == "stalled":
            return [STALLED]
        ratios, reached = result.state.utilisation, f"at {factor(result.load_factor)} times the loads"
        worst = f"Highest utilisation {rounded(result.utilisation)}, in {max(ratios, key=ratios.__getitem__)}."
        verdict = {
            "elastic": "The frame stays elastic." if result.utilisation else "No strength is tried.",
            "overstressed": f"Overstressed: {listing(result.overstressed)} would yield, so these forces are not real.",
            "instability": f"The frame loses its stability {reached}.",
            "rotation_limit": f"A member turns too far for this geometry {reached}.",
        }
        worst = f"{worst} " if result.utilisation else ""
        return [verdict[result.status], worst + largest_displacement(result.state, units)]
