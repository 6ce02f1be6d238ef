"""type = "section_strength", "interaction_curve", "moment_contour", "interaction_surface", "utilisation"."""

from typing import Any, ClassVar

import section_lib
from frame_fe.io.analyses.base import Progress, Summary
from frame_fe.io.analyses.section_base import Angle, SectionAnalysis, at_angle, public
from frame_fe.io.case import Case
from frame_fe.io.schema.values import Count, Force, Moment, Number
from frame_fe.io.table import Columns, Table
from frame_fe.model.units import Units
from section_lib.analyses import interaction
from section_lib.analyses.strength import Strength

_AXIAL: Columns = {"squash_load": "force", "tensile_strength": "force"}
_LOAD: Columns = {"compression": "force", "mx": "moment", "my": "moment"}


def _axial(result: Any, units: Units) -> str:
    squash, tension = (units.text(getattr(result, name), "force") for name in _AXIAL)
    return f"Axial strength {squash} in compression and {tension} in tension."


class SectionStrength(SectionAnalysis):
    """The sagging and hogging strength of a fibre section under an axial compression."""

    result_type = Strength
    analyse = section_lib.FibreSection.strength
    compression: Force = 0.0
    angle: Angle = 0.0

    @classmethod
    def tables(cls, result: Strength) -> dict[str, Table]:
        columns: Columns = {"compression": "force", "sagging": "moment", "hogging": "moment", **_AXIAL}
        return {"strength": Table.of(columns, [result])}

    @classmethod
    def summary(cls, result: Strength, units: Units) -> Summary:
        lines: Summary = [
            f"Strength{at_angle(result.angle)} {units.text(result.sagging, 'moment')} sagging "
            f"and {units.text(result.hogging, 'moment')} hogging, "
            f"under a compression of {units.text(result.compression, 'force')}."
        ]
        if min(result.sagging, result.hogging) < 0:
            lines.append("A negative strength: this load is carried only with a moment of the other sense.")
        return lines


class InteractionCurve(SectionAnalysis):
    """The closed P-M curve of a section, for moments in one direction."""

    result_type = interaction.InteractionCurve
    analyse = section_lib.FibreSection.interaction_curve
    values: ClassVar[Columns] = {**_AXIAL, "peak_moment": "moment", "peak_compression": "force"}
    curve: ClassVar[Columns] = {"compression": "force", "moment": "moment"}
    angle: Angle = 0.0
    tolerance: Number | None = None

    @classmethod
    def summary(cls, result: interaction.InteractionCurve, units: Units) -> Summary:
        moment, load = units.text(result.peak_moment, "moment"), units.text(result.peak_compression, "force")
        return [f"Highest moment{at_angle(result.angle)} {moment}, under {load}.", _axial(result, units)]


class MomentContour(SectionAnalysis):
    """The Mx-My contour of a section under one axial load."""

    result_type = interaction.MomentContour
    analyse = section_lib.FibreSection.moment_contour
    curve: ClassVar[Columns] = {"mx": "moment", "my": "moment"}
    compression: Force = 0.0
    directions: Count | None = None

    @classmethod
    def summary(cls, result: interaction.MomentContour, units: Units) -> Summary:
        mx, my = (
            f"{units.text(min(axis), 'moment')} to {units.text(max(axis), 'moment')}"
            for axis in zip(*result.curve, strict=True)
        )
        return [f"Under {units.text(result.compression, 'force')}, Mx reaches from {mx}, and My from {my}."]


class InteractionSurface(SectionAnalysis):
    """The P-M-M surface of a section."""

    result_type = interaction.InteractionSurface
    levels: Count | None = None
    directions: Count | None = None

    def run(self, case: Case, progress: Progress | None) -> interaction.InteractionSurface:
        return case.fibres(self.section).interaction_surface(progress=progress, **self.arguments())

    @classmethod
    def document(cls, result: interaction.InteractionSurface) -> dict[str, Any]:
        return public(result) | {"contours": [public(contour) for contour in result.contours]}

    @classmethod
    def tables(cls, result: interaction.InteractionSurface) -> dict[str, Table]:
        return {"surface": Table(_LOAD, result.points.reshape(-1, 3).tolist())}

    @classmethod
    def summary(cls, result: interaction.InteractionSurface, units: Units) -> Summary:
        size = f"{len(result.contours)} contours of {len(result.contours[0].curve) - 1} points."
        return [f"{size} {_axial(result, units)}"]


class Utilisation(SectionAnalysis):
    """How much of a section's strength a load takes. mx compresses the top, and my the right."""

    result_type = interaction.Utilisation
    analyse = section_lib.FibreSection.utilisation
    values: ClassVar[Columns] = {"utilisation": None, "moment_utilisation": None, "passed": None}
    compression: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0

    @classmethod
    def tables(cls, result: interaction.Utilisation) -> dict[str, Table]:
        rows = [("load", *result.load), ("capacity", *result.capacity)]
        return super().tables(result) | {"load": Table({"point": None, **_LOAD}, rows)}

    @classmethod
    def summary(cls, result: interaction.Utilisation, units: Units) -> Summary:
        line = f"{'Passes' if result.passed else 'Fails'}: utilisation {result.utilisation:.3f}"
        if result.moment_utilisation is not None:
            line += f", or {result.moment_utilisation:.3f} on the moment alone"
        return [f"{line}.", cls.tables(result)["load"]]
