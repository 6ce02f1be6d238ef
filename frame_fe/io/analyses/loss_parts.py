"""What the analyses of damage share: their loads, and the JSON, tables and words for their checks."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from frame_fe.assessment.accidental import Code, Leading, accidental_loads
from frame_fe.assessment.check import Check, governing
from frame_fe.assessment.survival import Anchorage, Survival
from frame_fe.io.analyses.base import FrameAnalysis, Summary, attributes
from frame_fe.io.analyses.frame_parts import factor
from frame_fe.io.case import Case
from frame_fe.io.schema.base import Schema
from frame_fe.io.schema.references import Combination
from frame_fe.io.schema.values import Name, keyword
from frame_fe.io.table import Columns, Table
from frame_fe.model.loads import Loads
from frame_fe.model.units import Units, rounded
from section_lib.errors import InputError

_Method = Literal["staged", "retro"]
MethodKey = Annotated[_Method, keyword(_Method, "method")]

COLLAPSES = {
    "collapse_before_damage": "the loads collapse the frame before any damage",
    "collapse_under_hold": "the loads outside the affected bays collapse the frame",
    "floating": "part of the frame is left with no support",
    "unstable": "the damaged frame is a mechanism under no load",
    "rupture": "a hinge ruptures",
    "instability": "the damaged frame loses its stability",
    "rotation_limit": "a member turns too far for this geometry",
    "too_far": "the floors drop more than a fifth of their span",
    "not_arrested": "the falling floors do not come to rest",
}
NO_3D = "The UFC asks for a 3D model: this follows its procedure in one plane, and claims no compliance."
_ACTIONS = ("dead", "live", "snow")
_OUTCOMES = {True: "holds", False: "FAILS", None: "not made"}
_DIMENSIONS: Any = {"kN": "force", "rad": "rotation"}


class Accidental(Schema):
    """Characteristic load cases, combined by a standard."""

    code: Annotated[Code, keyword(Code, "code")]
    dead: Combination
    live: Combination | None = None
    snow: Combination | None = None
    category: Name | None = None
    leading: Annotated[Leading, keyword(Leading, "leading action")] | None = None
    high_snow: bool = False


class LossAnalysis(FrameAnalysis):
    loads: Combination | None = None
    combination: Accidental | None = None

    def check(self, case: Case) -> None:
        super().check(case)
        self.gravity(case)

    def gravity(self, case: Case) -> Loads:
        if self.combination is None:
            if self.loads is None:
                raise InputError("loads is missing. Add it, such as { G = 1 }, or a combination.")
            return case.combine(self.loads)
        if self.loads is not None:
            raise InputError("loads stands beside a combination, which replaces it. Remove one.")
        dead, live, snow = (case.combine(getattr(self.combination, name)) for name in _ACTIONS)
        return accidental_loads(dead, live, snow, **self.combination.given(*_ACTIONS))

    def options(self, *leave_out: str) -> dict[str, Any]:
        return self.given("loads", "combination", *leave_out)


def survival_keys(result: Survival) -> dict[str, Any]:
    return attributes(
        result, "passed", "governing", "governing_check", "governing_hinge", "checks", "anchorage", "affected"
    )


def checks_table(checks: Iterable[Check]) -> Table:
    """A column has one unit, so forces and rotations stand apart."""
    amounts: Columns = {"force": "force", "strength": "force", "rotation": "rotation", "rotation_capacity": "rotation"}
    rows = []
    for check in checks:
        pairs = [(check.demand, check.capacity) if check.unit == unit else (None, None) for unit in _DIMENSIONS]
        outcome = (check.ratio, _OUTCOMES[check.passed], check.clause, check.note)
        rows.append((check.name, check.place, *pairs[0], *pairs[1], *outcome))
    return Table(
        {"check": None, "place": None, **amounts, **dict.fromkeys(("ratio", "outcome", "basis", "note"))}, rows
    )


def anchorage_table(anchorage: Mapping[str, Anchorage]) -> dict[str, Table]:
    rows = [(name, *forces) for name, forces in anchorage.items()]
    return {"anchorage": Table({"member": None, "tension": "force", "compression": "force"}, rows)} if rows else {}


def survival_tables(result: Survival) -> dict[str, Table]:
    return ({"checks": checks_table(result.checks)} if result.checks else {}) | anchorage_table(result.anchorage)


def _amounts(check: Check, units: Units) -> list[str]:
    return [units.text(value or 0, _DIMENSIONS[check.unit], 3) for value in (check.demand, check.capacity)]


def check_words(check: Check, units: Units) -> str:
    note = f"; {check.note}" * bool(check.note)
    return f"{check.name}, {check.place}: {' against '.join(_amounts(check, units))}{note}"


def check_lines(checks: tuple[Check, ...], units: Units) -> Summary:
    """Return the outcome, the worst check of each kind, and why any was not made."""
    if not checks:
        return []
    lines: Summary = ["No check could be made."]
    if worst := governing(checks):
        failed = sum(check.passed is False for check in checks)
        outcome = f"{failed} {'check FAILS' if failed == 1 else 'checks FAIL'}" if failed else "Every check made holds"
        kinds = dict.fromkeys(check.name for check in checks)
        worsts = filter(None, (governing(check for check in checks if check.name == kind) for kind in kinds))
        rows = ((one.name, one.place, *_amounts(one, units), one.ratio, _OUTCOMES[one.passed]) for one in worsts)
        brief = Table(dict.fromkeys(("worst check", "place", "demand", "capacity", "ratio", "outcome")), rows)
        lines = [f"{outcome}. Governing: {check_words(worst, units)}.", brief]
    reasons = dict.fromkeys((check.name, check.note) for check in checks if check.passed is None)
    return lines + [f"Not made: {name}, as {note}." for name, note in reasons]


def anchorage_line(anchorage: Mapping[str, Anchorage], units: Units) -> Summary:
    if not anchorage:
        return []
    pulled, pushed = (max(anchorage, key=lambda name: round(anchorage[name][side], 6)) for side in (0, 1))
    tension, thrust = (units.text(round(force, 3), "force") for force in (anchorage[pulled][0], anchorage[pushed][1]))
    return [f"The beams must anchor {tension} of tension ({pulled}) and {thrust} of thrust ({pushed})."]


def reserve_words(reserve: float | None) -> str:
    return "unbounded" if reserve is None else factor(reserve)


def place_words(member: str, at: float) -> str:
    return f"{member} at {rounded(at, 3)}"
