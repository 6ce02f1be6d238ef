"""type = "limit"."""

from typing import Any

from frame_fe.analyses.limit import LimitResult, limit
from frame_fe.io.analyses.base import FrameAnalysis, Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import (
    STALLED,
    UNBOUNDED,
    factor,
    hold_collapse_line,
    mechanism_line,
    mechanism_table,
)
from frame_fe.io.case import Case
from frame_fe.io.schema.references import Combination
from frame_fe.io.series import Series, mechanism_series
from frame_fe.io.table import Table
from frame_fe.model.units import Units


class Limit(FrameAnalysis):
    """The multiple of `push` at which the rigid-plastic frame collapses, with `hold` on it."""

    result_type = LimitResult
    push: Combination
    hold: Combination | None = None

    def run(self, case: Case, progress: Progress | None) -> LimitResult:
        return limit(case.frame, push=case.combine(self.push), hold=case.combine(self.hold))

    @classmethod
    def document(cls, result: LimitResult) -> dict[str, Any]:
        return attributes(result, "status", "load_factor", "hold_factor", "mechanism")

    @classmethod
    def tables(cls, result: LimitResult) -> dict[str, Table]:
        columns = dict.fromkeys(("status", "load_factor", "hold_factor"))
        return {"limit": Table.of(columns, [result]), **mechanism_table(result.mechanism)}

    @classmethod
    def shapes(cls, result: LimitResult) -> dict[str, Series]:
        return mechanism_series(result.frame, [result.mechanism])

    @classmethod
    def summary(cls, result: LimitResult, units: Units) -> Summary:
        verdict = {
            "mechanism": f"Collapse at a load factor of {factor(result.load_factor or 0)}.",
            "collapse_under_hold": hold_collapse_line(result.hold_factor),
            "unbounded": UNBOUNDED,
            "stalled": STALLED,
        }
        return [verdict[result.status], *mechanism_line(result.mechanism)]
