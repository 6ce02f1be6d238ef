"""type = "moment_curvature", "section_state", "hinge_law", "stress_strain"."""

from typing import Annotated, Any, ClassVar, Literal

import section_lib
from frame_fe.io.analyses.base import Analysis, Progress, Summary, attributes
from frame_fe.io.analyses.section_base import Angle, SectionAnalysis, at_angle, public
from frame_fe.io.case import Case
from frame_fe.io.schema.references import MaterialName, SectionName
from frame_fe.io.schema.sections import HingeKind
from frame_fe.io.schema.values import Count, Curvature, Force, Length, Number, keyword
from frame_fe.io.table import Columns, Table
from frame_fe.model.units import Units
from section_lib import InputError
from section_lib.analyses import moment_curvature, state
from section_lib.analyses.hinge_law import SectionHinge
from section_lib.analyses.stress_strain import StressStrain as Curves
from section_lib.materials.law import Material

_KeyPoint = Literal["first_yield", "peak", "ultimate"]
_CURVE: Columns = {"curvature": "curvature", "moment": "moment"}
_FIBRE: Columns = {"x": "size", "y": "size", "strain": None, "stress": "stress"}
_CORE: Columns = {"width": "size", "depth": "size", "volumetric_ratio": None, "effectiveness": None, "alpha": None}


class MomentCurvature(SectionAnalysis):
    """The moment-curvature curve of a section under a constant axial load."""

    result_type = moment_curvature.MomentCurvature
    analyse = section_lib.FibreSection.moment_curvature
    values: ClassVar[Columns] = {
        "peak_moment": "moment",
        "stiffness": "bending_stiffness",
        "ductility": None,
        "limit": None,
    }
    curve: ClassVar[Columns] = _CURVE
    compression: Force = 0.0
    angle: Angle = 0.0
    points: Count | None = None
    residual: Number | None = None

    @classmethod
    def tables(cls, result: moment_curvature.MomentCurvature) -> dict[str, Table]:
        points = attributes(result, "first_yield", "idealised_yield", "peak", "ultimate")
        rows = [(name.replace("_", " "), point.curvature, point.moment) for name, point in points.items()]
        return super().tables(result) | {"points": Table({"point": None, **_CURVE}, rows)}

    @classmethod
    def summary(cls, result: moment_curvature.MomentCurvature, units: Units) -> Summary:
        return [
            f"Peak moment{at_angle(result.angle)} {units.text(result.peak_moment, 'moment')} under "
            f"{units.text(result.compression, 'force')}. Ductility {result.ductility:.3g}, ended by {result.limit}.",
            cls.tables(result)["points"],
        ]


class SectionState(SectionAnalysis):
    """The strains and stresses at a `curvature`, or `at` a key point of the moment-curvature curve."""

    result_type = state.SectionState
    values: ClassVar[Columns] = {
        **_CURVE,
        "axial_strain": None,
        "neutral_axis_depth": "size",
        "neutral_axis_angle": "rotation",
    }
    compression: Force = 0.0
    angle: Angle = 0.0
    curvature: Curvature | None = None
    at: Annotated[_KeyPoint, keyword(_KeyPoint, "point")] | None = None

    def check(self, case: Case) -> None:
        super().check(case)
        if self.curvature is not None and self.at:
            raise InputError("it has both curvature and at. Remove one.")

    def run(self, case: Case, progress: Progress | None) -> state.SectionState:
        response = case.fibres(self.section).moment_curvature(self.compression, angle=self.angle)
        key_point = getattr(response, self.at or "ultimate")
        return response.state(key_point.curvature if self.curvature is None else self.curvature)

    @classmethod
    def document(cls, result: state.SectionState) -> dict[str, Any]:
        return public(result) | attributes(result, *cls.values, "extreme_strains", "bars")

    @classmethod
    def tables(cls, result: state.SectionState) -> dict[str, Table]:
        section = result.section
        corners = [*section.outline, *(corner for core in section.cores for corner in core.outline)]
        rows = [(x, y, result.strain(x, y), result.stress(x, y)) for x, y in corners]
        return super().tables(result) | {
            "corners": Table(_FIBRE, rows),
            "bars": Table.of({**_FIBRE, "area": "area"}, result.bars),
        }

    @classmethod
    def summary(cls, result: state.SectionState, units: Units) -> Summary:
        return [
            f"Moment {units.text(result.moment, 'moment')} at a curvature of "
            f"{units.text(result.curvature, 'curvature')}.",
            "Strains from {:.3g} to {:.3g}".format(*result.extreme_strains)
            + f", with the neutral axis {units.text(result.neutral_axis_depth, 'size')} deep.",
        ]


class HingeLaw(SectionAnalysis):
    """The stiffness and hinge that a frame would take from a section."""

    result_type = section_lib.HingeLaw
    analyse = section_lib.FibreSection.hinge_law
    hinge: HingeKind = "moment"
    compression: Force = 0.0
    backbone: bool = False
    hinge_length: Length | None = None
    shear_span: Length | None = None
    tolerance: Number | None = None

    @classmethod
    def tables(cls, result: section_lib.HingeLaw) -> dict[str, Table]:
        senses, moments = ("sagging", "hogging"), (result.sagging, result.hogging)
        columns: Columns = {"sense": None, "moment": "moment", "rotation_capacity": "rotation"}
        found = {"hinge": Table(columns, list(zip(senses, moments, result.rotation_capacity, strict=True)))}
        if result.surface:
            found["surface"] = Table({"N": "force", "M": "moment"}, result.surface)
        if any(result.backbones):
            sides = zip(senses, moments, result.backbones, strict=True)
            rows = [(sense, turn, ratio * first) for sense, first, backbone in sides for turn, ratio in backbone]
            found["backbone"] = Table({"sense": None, "rotation": "rotation", "moment": "moment"}, rows)
        if result.acceptance:
            found["acceptance"] = Table({"limit": None, **dict.fromkeys(senses, "rotation")}, result.acceptance)
        return found

    @classmethod
    def document(cls, result: section_lib.HingeLaw) -> dict[str, Any]:
        derived = attributes(result, "axial_stiffness", "bending_stiffness") if isinstance(result, SectionHinge) else {}
        return public(result) | derived

    @classmethod
    def summary(cls, result: section_lib.HingeLaw, units: Units) -> Summary:
        lines: Summary = []
        if isinstance(result, SectionHinge):
            lines.append(
                f"EA {units.text(result.axial_stiffness, 'force')} and "
                f"EI {units.text(result.bending_stiffness, 'bending_stiffness')}, "
                f"under {units.text(result.reference_compression, 'force')}."
            )
            if result.distance is not None:
                lines.append(
                    f"A P-M polygon of {len(result.surface)} corners, at most {result.distance:.2%} inside its curve."
                )
        if any(result.backbones):
            lines.append("Its backbones start at these moments:")
        return [*lines, cls.tables(result)["hinge"]]


class StressStrain(Analysis):
    """The curve of a `material`, or of every law in a `section` with the confinement that its hoops give."""

    result_type = Curves
    material: MaterialName | None = None
    section: SectionName | None = None

    def check(self, case: Case) -> None:
        self._subject(case)

    def _subject(self, case: Case) -> Material | section_lib.FibreSection:
        if self.section is not None and self.material is None:
            return case.fibres(self.section)
        if self.material is None or self.section is not None:
            raise InputError("give either a material or a section.")
        material: Material = case.materials[self.material]
        return material

    def run(self, case: Case, progress: Progress | None) -> Curves:
        return self._subject(case).stress_strain()

    @classmethod
    def document(cls, result: Curves) -> dict[str, Any]:
        return {
            "laws": [public(law) for law in result.laws],
            "cores": [attributes(core, *_CORE) for core in result.cores],
        }

    @classmethod
    def tables(cls, result: Curves) -> dict[str, Table]:
        columns: Columns = {
            "name": None,
            "peak_stress": "stress",
            "modulus": "stress",
            "compression_limit": None,
            "tension_limit": None,
        }
        points = [(law.name, *point) for law in result.laws for point in law.curve]
        found = {
            "laws": Table.of(columns, result.laws),
            "curve": Table({"law": None, "strain": None, "stress": "stress"}, points),
        }
        return found | ({"cores": Table.of(_CORE, result.cores)} if result.cores else {})

    @classmethod
    def summary(cls, result: Curves, units: Units) -> Summary:
        return [table for name, table in cls.tables(result).items() if name != "curve"]
