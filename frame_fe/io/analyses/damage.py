"""type = "damage"."""

from typing import Any

from frame_fe.assessment.damage import CheckedDamage, damage
from frame_fe.io.analyses.base import Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import (
    STALLED,
    GeometryKey,
    counted,
    diagram_rows,
    largest_displacement,
    mechanism_line,
    path_keys,
    path_tables,
)
from frame_fe.io.analyses.loss_parts import (
    COLLAPSES,
    LossAnalysis,
    MethodKey,
    anchorage_line,
    check_lines,
    reserve_words,
    survival_keys,
    survival_tables,
)
from frame_fe.io.case import Case
from frame_fe.io.schema.base import Schema
from frame_fe.io.schema.references import MemberName, MemberPattern
from frame_fe.io.schema.values import Fraction, OneOrList, as_list
from frame_fe.io.series import Series, mechanism_series, path_series, stride
from frame_fe.io.table import Columns, Table
from frame_fe.model.names import listing
from frame_fe.model.units import Units, rounded
from section_lib.errors import InputError

_STEP = ("factor", "member", "at", "load_carried", "load_left")
_MOST_STEPS = 10


class Rupture(Schema):
    """A section that becomes a pin."""

    member: MemberName
    at: Fraction


class Damage(LossAnalysis):
    """The state just after members are removed or weakened or sections rupture, and the reserve that is left."""

    result_type = CheckedDamage
    remove: OneOrList[MemberPattern] = []
    rupture: OneOrList[Rupture] = []
    weaken: dict[MemberPattern, Fraction] = {}
    method: MethodKey = "staged"
    geometry: GeometryKey = "linear"

    @property
    def ruptures(self) -> list[tuple[str, float]]:
        return [(one.member, one.at) for one in as_list(self.rupture)]

    def check(self, case: Case) -> None:
        super().check(case)
        if not (self.remove or self.rupture or self.weaken):
            raise InputError("no damage is given. Add remove, rupture or weaken.")

    def run(self, case: Case, progress: Progress | None) -> CheckedDamage:
        return damage(case.frame, self.gravity(case), rupture=self.ruptures, **self.options("rupture"))

    @classmethod
    def document(cls, result: CheckedDamage) -> dict[str, Any]:
        verdict = ("verdict", "status", "reserve_factor", "method", "steps")
        harm = ("removed", "ruptured", "weakened", "floating", "lost_nodes", "dropped_load")
        return {**attributes(result, *verdict, *harm), **survival_keys(result), **path_keys(result)}

    @classmethod
    def tables(cls, result: CheckedDamage) -> dict[str, Table]:
        if not result.steps:
            return survival_tables(result) | path_tables(result)
        columns: Columns = {"step": None, "diagram": None, "member": None, "at": None, "M": "moment"}
        count = len(result.steps)
        moments = [
            (number, diagram, member, at, moment)
            for number in sorted({*range(1, count, stride(count, result.state.frame)), count})
            for diagram in ("overshooting", "rectified")
            for member, at, *_, moment, _ in diagram_rows(getattr(result.steps[number - 1], diagram), points=2)
        ]
        return {
            "steps": _steps(result),
            "step_moments": Table(columns, moments),
            **survival_tables(result),
            **path_tables(result),
        }

    @classmethod
    def shapes(cls, result: CheckedDamage) -> dict[str, Series]:
        return {"shapes": path_series(result), **mechanism_series(result.intact, [result.mechanism])}

    @classmethod
    def summary(cls, result: CheckedDamage, units: Units) -> Summary:
        if result.verdict is None:
            return [STALLED]
        outcome = {
            "elastic": "no hinge forms",
            "stable": f"it stands with {counted(len(result.hinges), 'hinge')}",
            "collapse": COLLAPSES.get(result.status, "the damaged frame cannot carry the loads"),
        }
        reserve = reserve_words(result.reserve_factor)
        lines: Summary = [
            f"Static verdict: {result.verdict}; {outcome[result.verdict]}. Reserve factor {reserve}.",
            _harm(result, units),
        ]
        if result.verdict == "collapse":
            lines += mechanism_line(result.mechanism, result.locked)
        else:
            lines.append(largest_displacement(result.state, units))
            lines += mechanism_line(result.mechanism, label="Mechanism at the reserve factor")
        lines += check_lines(result.checks, units) + anchorage_line(result.anchorage, units)
        return lines + [_steps(result)] * (0 < len(result.steps) <= _MOST_STEPS)


def _steps(result: CheckedDamage) -> Table:
    rows = ((number, *attributes(step, *_STEP).values()) for number, step in enumerate(result.steps, start=1))
    return Table(dict.fromkeys(("step", *_STEP)), rows)


def _harm(result: CheckedDamage, units: Units) -> str:
    parts = {
        "Removed": result.removed,
        "Ruptured": [f"{member} at {rounded(at)}" for member, at in result.ruptured],
        "Weakened": [f"{member} to {rounded(100 * share)} %" for member, share in result.weakened.items()],
        "Left floating": result.floating,
        "Nodes lost": result.lost_nodes,
        "Loads lost with them": [
            f"{name} = {units.text(total, 'force')}"
            for name, total in zip(("fx", "fy"), result.dropped_load, strict=False)
            if abs(total) > 1e-9
        ],
    }
    return " ".join(f"{label}: {listing(items)}." for label, items in parts.items() if items)
