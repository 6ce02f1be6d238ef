"""type = "cantilever", "slender_interaction", "effective_stiffness"."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import ValidatorFunctionWrapHandler, WrapValidator

import section_lib
from frame_fe.io.analyses.base import Summary
from frame_fe.io.analyses.section_base import Angle, SectionAnalysis
from frame_fe.io.schema.base import choose
from frame_fe.io.schema.values import Count, Force, Length, Moment, Number, keyword
from frame_fe.io.table import Columns, Table
from frame_fe.model.units import Units
from section_lib.analyses.cantilever import Cantilever as Response
from section_lib.analyses.slender import SlenderInteraction as Curve
from section_lib.codes.effective_stiffness import EffectiveStiffness as Estimates

_Method = Literal["secant", "stability"]


def _length_or_rule(given: Any, as_length: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(given, str) and given.strip().isalpha():
        return choose(given, ("priestley", "spread"), "rule")
    return as_length(given)


class Cantilever(SectionAnalysis):
    """The force-displacement curve of a cantilever column, with P-delta."""

    result_type = Response
    analyse = section_lib.FibreSection.cantilever
    values: ClassVar[Columns] = {
        "peak_force": "force",
        "yield_displacement": "length",
        "ultimate_displacement": "length",
        "ductility": None,
        "drift": None,
        "hinge_length": "length",
        "limit": None,
    }
    curve: ClassVar[Columns] = {"displacement": "length", "force": "force"}
    length: Length
    compression: Force = 0.0
    hinge_length: Annotated[Length, WrapValidator(_length_or_rule)] | None = None
    angle: Angle = 0.0
    p_delta: bool = True

    @classmethod
    def summary(cls, result: Response, units: Units) -> Summary:
        return [
            f"Peak force {units.text(result.peak_force, 'force')}. Displacement ductility "
            f"{result.ductility:.3g}, ended by {result.limit}.",
            f"It yields at {units.text(result.yield_displacement, 'size')} and ends at "
            f"{units.text(result.ultimate_displacement, 'size')}, a drift of {result.drift:.2%}, "
            f"with a hinge {units.text(result.hinge_length, 'size')} long.",
        ]


class SlenderInteraction(SectionAnalysis):
    """The first-order moment that a pinned column of an effective length carries, at every axial load."""

    result_type = Curve
    analyse = section_lib.FibreSection.slender_interaction
    values: ClassVar[Columns] = {"axial_capacity": "force", "peak_moment": "moment", "slenderness": None}
    length: Length
    angle: Angle = 0.0
    method: Annotated[_Method, keyword(_Method, "method")] | None = None
    edge_strain: Number | None = None
    points: Count | None = None

    @classmethod
    def tables(cls, result: Curve) -> dict[str, Table]:
        columns: Columns = {
            "compression": "force",
            "section_moment": "moment",
            "column_moment": "moment",
            "curvature": "curvature",
            "critical_load": "force",
            "stiffness": "bending_stiffness",
            "alpha": None,
        }
        return super().tables(result) | {"curve": Table.of(columns, result.points)}

    @classmethod
    def summary(cls, result: Curve, units: Units) -> Summary:
        return [
            f"At a slenderness of {result.slenderness:.3g} it carries up to "
            f"{units.text(result.axial_capacity, 'force')}, and a first-order moment of up to "
            f"{units.text(result.peak_moment, 'moment')} ({result.method} method)."
        ]


class EffectiveStiffness(SectionAnalysis):
    """The effective EI of a slender column by the secant method, the codes and research formulas."""

    result_type = Estimates
    analyse = section_lib.effective_stiffness
    values: ClassVar[Columns] = {
        "concrete_stiffness": "bending_stiffness",
        "steel_stiffness": "bending_stiffness",
        "load_ratio": None,
        "eccentricity": "size",
        "slenderness": None,
    }
    length: Length
    compression: Force
    moment: Moment | None = None
    creep: Number = 0.0
    sustained: Number = 0.0
    angle: Angle = 0.0

    @classmethod
    def tables(cls, result: Estimates) -> dict[str, Table]:
        rows = [(row.method, row.stiffness, row.ratio, " ".join(row.warnings)) for row in result.estimates]
        columns: Columns = {"method": None, "stiffness": "bending_stiffness", "ratio": None, "warnings": None}
        return super().tables(result) | {"estimates": Table(columns, rows)}

    @classmethod
    def summary(cls, result: Estimates, units: Units) -> Summary:
        columns: Columns = {"method": None, "EI": "bending_stiffness", "over Ec Ig": None}
        table = Table(columns, [(row.method, row.stiffness, row.ratio) for row in result.estimates])
        return [table, *(f"{row.method}: {' '.join(row.warnings)}" for row in result.estimates if row.warnings)]
