"""type = "section_strength"."""

from dataclasses import asdict
from typing import Any

from frame_fe.io.analyses.base import Analysis, Progress, Summary
from frame_fe.io.case import Case
from frame_fe.io.schema.references import SectionName
from frame_fe.io.schema.values import Force
from frame_fe.io.table import Columns, Table
from frame_fe.model.units import Units
from section_lib.analyses.strength import Strength


class SectionStrength(Analysis):
    """The sagging and hogging strength of a fibre section under an axial compression."""

    result_type = Strength
    section: SectionName
    compression: Force = 0.0

    def check(self, case: Case) -> None:
        case.fibres(self.section)

    def run(self, case: Case, progress: Progress | None) -> Strength:
        return case.fibres(self.section).strength(self.compression)

    @classmethod
    def document(cls, result: Strength) -> dict[str, Any]:
        return asdict(result)

    @classmethod
    def tables(cls, result: Strength) -> dict[str, Table]:
        columns: Columns = {
            "compression": "force",
            "sagging": "moment",
            "hogging": "moment",
            "squash_load": "force",
            "tensile_strength": "force",
        }
        return {"strength": Table.of(columns, [result])}

    @classmethod
    def summary(cls, result: Strength, units: Units) -> Summary:
        return [
            f"Strength {units.text(result.sagging, 'moment')} sagging "
            f"and {units.text(result.hogging, 'moment')} hogging, "
            f"under a compression of {units.text(result.compression, 'force')}."
        ]
