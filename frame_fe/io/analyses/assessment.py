"""type = "assessment"."""

from collections import Counter
from typing import Annotated, Any, Literal

from pydantic import Field

from frame_fe.analyses.lateral import Sway
from frame_fe.assessment.check import Check
from frame_fe.assessment.push import Method, Push
from frame_fe.assessment.seismic import AssessmentResult, JointRule, Skippable, assess, severity
from frame_fe.io.analyses.base import FrameAnalysis, Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import STALLED, GeometryKey, counted, state_keys
from frame_fe.io.case import Case
from frame_fe.io.schema.masses import DirectionKey, PatternKey, WithMass
from frame_fe.io.schema.references import Combination, NodeName
from frame_fe.io.schema.spectra import SpectrumEntry
from frame_fe.io.schema.values import Name, Number, OneOrList, keyword
from frame_fe.io.series import Series
from frame_fe.io.table import Columns, Table
from frame_fe.model.names import listing
from frame_fe.model.units import Dimension, Units, rounded

_SiteClass = Literal["A", "B", "C", "D", "E", "F"]
_DIMENSIONS: dict[str, Dimension] = {"kN": "force", "kN m": "moment", "m": "length", "rad": "rotation"}
_METHODS = {"n2": "N2", "coefficient": "the coefficient method"}
_MEASURES: Columns = {
    "peak_base_shear": "force",
    "overstrength": None,
    "yield_displacement": "length",
    "ultimate_displacement": "length",
    "ductility": None,
    "ductility_demand": None,
    "open_ended": None,
}
_PUSH: Columns = {"pattern": None, "direction": None}
_REASONS_SHOWN = 3


class Assessment(FrameAnalysis, WithMass):
    """Push to the displacement that a spectrum asks for, and check the frame there."""

    result_type = AssessmentResult
    spectrum: SpectrumEntry
    hold: Combination | None = None
    method: Annotated[Method, keyword(Method, "method")] = "n2"
    limit_state: Name | None = None
    patterns: OneOrList[PatternKey] = ["uniform", "modal"]
    directions: OneOrList[DirectionKey] = ["+x", "-x"]
    control: NodeName | None = None
    geometry: GeometryKey = "p-delta"
    stop_at: Annotated[Number, Field(ge=0, lt=1)] = 0.8
    drift_limit: Number | None = None
    strong_column: Annotated[JointRule, keyword(JointRule, "standard")] | None = None
    partial_factors: tuple[Number, Number] = (1.5, 1.15)
    seismic_detailing: bool = True
    site_class: Annotated[_SiteClass, keyword(_SiteClass, "site class")] = "D"
    Cm: Number = 1.0
    skip: OneOrList[Annotated[Skippable, keyword(Skippable, "check")]] = []

    def check(self, case: Case) -> None:
        self.spectrum.build()
        masses, weights = self.mass_arguments(case.frame, case.loads).values()
        Sway.of(case.frame, masses, weights if masses or weights else case.combine(self.hold))

    def run(self, case: Case, progress: Progress | None) -> AssessmentResult:
        return assess(
            case.frame,
            self.spectrum.build(),
            hold=case.combine(self.hold),
            progress=progress,
            **self.mass_arguments(case.frame, case.loads),
            **self.given("spectrum", "hold", *WithMass.model_fields),
        )

    @classmethod
    def document(cls, result: AssessmentResult) -> dict[str, Any]:
        keys = ("status", "verdict", "passed", "governing", "method", "limit_state", "spectrum", "control")
        keys_of_frame = ("period", "mass", "mass_ratio", "drift_limit", "skipped")
        return {**attributes(result, *keys, *keys_of_frame), "pushes": [_push_keys(push) for push in result.pushes]}

    @classmethod
    def tables(cls, result: AssessmentResult) -> dict[str, Table]:
        def of_pushes(columns: Columns, rows: Any) -> Table:
            # "+x" would gain an apostrophe in a CSV file, so the pattern and the direction share a cell.
            return Table({"push": None, **columns}, ((push.name, *row) for push in result.pushes for row in rows(push)))

        def records(columns: Columns, name: str) -> Table:
            return of_pushes(columns, lambda push: (attributes(one, *columns).values() for one in getattr(push, name)))

        states = dict.fromkeys(name for push in result.pushes for hinge in push.hinges for name in hinge.limits)
        hinge: Columns = {
            "member": None,
            "at": None,
            "yielded": None,
            "rotation": "rotation",
            "demand": "rotation",
            "level": None,
        }
        target: Columns = {"displacement": "length", "period": "time", "strength_ratio": None, "participation": None}
        check = ("name", "place", "demand", "capacity", "unit", "ratio", "passed", "clause", "note")
        return {
            "pushes": of_pushes(
                {"verdict": None, **target, **_MEASURES},
                lambda push: [
                    (
                        push.verdict,
                        *(getattr(push.target, key, None) for key in target),
                        *attributes(push, *_MEASURES).values(),
                    )
                ],
            ),
            "checks": records(dict.fromkeys(check), "checks"),
            "curves": of_pushes({"displacement": "length", "base_shear": "force"}, lambda push: push.curve),
            "drifts": records({"storey": None, "bottom": "length", "top": "length", "drift": None}, "drifts"),
            "hinges": of_pushes(
                {**hinge, **{f"limit_{name}": "rotation" for name in states}},
                lambda push: ((*attributes(one, *hinge).values(), *map(one.limits.get, states)) for one in push.hinges),
            ),
        }

    @classmethod
    def shapes(cls, result: AssessmentResult) -> dict[str, Series]:
        steps = [(number, push.state) for number, push in enumerate(result.pushes, start=1) if push.state]
        return {"at_target": Series(1, steps)} if steps else {}

    @classmethod
    def summary(cls, result: AssessmentResult, units: Units) -> Summary:
        failed = len({(check.name, check.place) for check in result.checks if check.passed is False})
        verdict = {
            "passed": f"The frame passes at {result.limit_state}.",
            "failed": f"The frame fails at {result.limit_state}, in {counted(failed, 'check')}.",
            "incomplete": f"No verdict at {result.limit_state}: nothing fails, but some checks could not be made.",
            "stalled": STALLED,
        }
        lines: Summary = [verdict[result.verdict]]
        if (check := result.governing) is not None:
            lines.append(f"Governing, under {result.worst.name}: {_words(check, units)}")
        if stalled := [push.name for push in result.pushes if push.verdict == "stalled"]:
            lines.append(f"The solver stalled under {listing(stalled)}, where nothing was checked.")
        lines.append(
            f"By {_METHODS[result.method]} for {result.spectrum.name}. Mass {units.text(result.mass, 'mass')}, "
            f"period {units.text(result.period, 'time', 3)}, control node {result.control}."
        )
        lines += [table for table in (_pushes(result), _worst_checks(result, units)) if table.rows]
        reasons = Counter(
            (name, note) for name, _, note in {(c.name, c.place, c.note): 0 for c in result.checks if c.passed is None}
        )
        short = "the frame does not reach the target"
        for (name, note), count in [item for item in reasons.most_common() if item[0][1] != short][:_REASONS_SHOWN]:
            lines.append(f"Not made: {counted(count, f'{name} check')}: {note.rstrip('.')}.")
        if ends := [push.name for push in result.pushes if push.target and not push.reached]:
            lines.append(f"The curve ends before the target under {listing(ends)}, so no check there can pass.")
        return lines + [f"Skipped: {listing(result.skipped)}."] * bool(result.skipped)


def _push_keys(push: Push) -> dict[str, Any]:
    keys = attributes(push, *_PUSH, "verdict", "reached", "target", *_MEASURES, "governing")
    lists = attributes(push, "curve", "drifts", "hinges", "checks")
    return {**keys, "ended_by": push.pushover.status, **lists, "state": push.state and state_keys(push.state)}


def _amount(value: float | None, check: Check, units: Units) -> str:
    if value is None:
        return "-"
    return (
        f"{rounded(100 * value, 3)} %" if check.name == "drift" else units.text(value, _DIMENSIONS.get(check.unit), 3)
    )


def _words(check: Check, units: Units) -> str:
    amounts = f", {_amount(check.demand, check, units)} against {_amount(check.capacity, check, units)}"
    return f"{check.name}, {check.place}{amounts * (check.ratio is not None)}{f'; {check.note}' * bool(check.note)}."


def _pushes(result: AssessmentResult) -> Table:
    columns: Columns = {"push": None, "target": "length", "peak shear": "force", "overstrength": None}
    rows = (
        (
            *(push.name, push.target.displacement, push.peak_base_shear),
            "-" if push.overstrength is None else rounded(push.overstrength, 3),
            f"{rounded(push.ductility_demand or 0, 3)} of {'>' * push.open_ended}{rounded(push.ductility, 3)}"
            if push.ductility
            else "-",
            push.verdict,
        )
        for push in result.pushes
        if push.target
    )
    return Table({**columns, "ductility": None, "verdict": None}, rows)


def _worst_checks(result: AssessmentResult, units: Units) -> Table:
    made, rows = [check for check in result.checks if check.passed is not None], []
    for name in dict.fromkeys(check.name for check in made):
        check = max((check for check in made if check.name == name), key=severity)
        amounts = (_amount(value, check, units) for value in (check.demand, check.capacity))
        ratio = "-" if check.ratio is None else rounded(check.ratio, 3)
        rows.append((name, check.place, *amounts, ratio, "holds" if check.passed else "FAILS"))
    return Table(dict.fromkeys(("worst check", "place", "demand", "capacity", "ratio", "outcome")), rows)
