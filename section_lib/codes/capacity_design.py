"""The curvature that a frame's mechanism asks of its columns, and whether a section can give it."""

from dataclasses import dataclass

from section_lib.analyses.tables import NO_LIMIT
from section_lib.codes.ec8 import DEMAND_CLAUSE
from section_lib.codes.verdict import Condition, Verdict
from section_lib.errors import InputError
from section_lib.plausible import one_of, positive, whole, within
from section_lib.sections.section import FibreSection

_STRONG_COLUMN = {
    "rpa": (1.25, "RPA 99/2003, 7.6.2"),
    "aci": (1.2, "ACI 318, 18.7.3.2"),
    "ec8": (1.3, "EN 1998-1, 4.4.2.3(4)"),
}


@dataclass(frozen=True, kw_only=True)
class FibreDuctility(Verdict):
    """The ductility of the moment-curvature curve; `failure` is the limit that ended it."""

    ductility: float
    demand: float
    failure: str
    yield_curvature: float
    ultimate_curvature: float


def displacement_demand(*, reduction: float, rule: str = "equal_displacement") -> float:
    """Return the displacement ductility for a force reduction R: R, or (R^2 + 1) / 2 by "equal_energy"."""
    one_of("rule", rule, ("equal_displacement", "equal_energy"))
    within("reduction", reduction, 1, 20)
    return reduction if rule == "equal_displacement" else (reduction**2 + 1) / 2


def mechanism_demand(*, mechanism: str, storeys: int, hinge_ratio: float, displacement_ductility: float) -> float:
    """Return the curvature ductility of the column hinges, in a frame of r equal storeys.

    With x = `hinge_ratio`, the hinge length over the storey height, it is 1 + (mu - 1)(r - 1/3) / (3 x k):
    k = 1 - x when one "storey" sways alone, and k = r at the column bases of a "beam" mechanism.
    """
    one_of("mechanism", mechanism, ("storey", "beam"))
    r, x = whole("storeys", storeys), within("hinge_ratio", hinge_ratio, 0.001, 0.5)
    plastic = within("displacement_ductility", displacement_ductility, 1, 250) - 1
    return 1 + plastic * (r - 1 / 3) / (3 * x * (1 - x if mechanism == "storey" else r))


def fibre_ductility(
    section: FibreSection,
    *,
    demand: float,
    compression: float = 0.0,
    angle: float = 0.0,
    residual: float = 0.85,
) -> FibreDuctility:
    """Check any section on its moment-curvature curve, which EN 1998-1 ends at 85 % of the strength."""
    response = section.moment_curvature(compression, angle=angle, residual=residual)
    if response.limit == NO_LIMIT:
        raise InputError("section: nothing limits its curvature. Give its steel an ultimate_strain.")
    return FibreDuctility(
        checks=(Condition("curvature ductility", DEMAND_CLAUSE, positive("demand", demand), response.ductility),),
        ductility=response.ductility,
        demand=demand,
        failure=response.limit,
        yield_curvature=response.idealised_yield.curvature,
        ultimate_curvature=response.ultimate.curvature,
    )


def strong_column(*, columns: float, beams: float, standard: str = "ec8") -> Condition:
    """Compare the summed strengths of the columns and of the beams at a joint, by "ec8", "rpa" or "aci"."""
    one_of("standard", standard, _STRONG_COLUMN)
    factor, clause = _STRONG_COLUMN[standard]
    return Condition("strong column", clause, factor * positive("beams", beams), positive("columns", columns), "kN m")
