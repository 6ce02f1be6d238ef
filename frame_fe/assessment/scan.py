"""The loss of every column in turn."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from math import inf
from typing import Any

from frame_fe.analyses.damage import LoadedFrame, Method, Verdict
from frame_fe.analyses.hinges import Hinge
from frame_fe.analyses.mechanism import Mechanism
from frame_fe.assessment.check import Check
from frame_fe.assessment.damage import CheckedDamage, checked_damage
from frame_fe.assessment.loss_checks import Capacities
from frame_fe.assessment.spreading import spread
from frame_fe.assessment.sudden import Sudden, SuddenLossResult, by_energy, by_ufc, lets_fall
from frame_fe.model.damage import inflict
from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads, Loads, applied
from frame_fe.model.names import Names, listing, select
from frame_fe.model.presentable import Presentable
from frame_fe.solver.system import Geometry
from section_lib.errors import InputError

Group = tuple[str, ...]
Outcome = CheckedDamage | SuddenLossResult
Progress = Callable[[int, int], None]

_FAILURES = ("axial", "buckling", "shear", "rotation", "dynamic")
_MOVING = 0.1  # of a mechanism's largest movement


@dataclass(frozen=True, eq=False)
class Scenario:
    """All that is needed to lose any group of members. It pickles without what it has solved."""

    frame: Frame
    loads: AppliedLoads
    method: Method
    geometry: Geometry
    sudden: Sudden | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "prepared"}

    @cached_property
    def prepared(self) -> tuple[LoadedFrame, Capacities]:
        return LoadedFrame(self.frame, self.loads, self.method, self.geometry), Capacities(self.frame)

    def lose(self, group: Group, end_only: bool = False) -> Outcome:
        (loaded, capacities), harm = self.prepared, inflict(self.frame, group, (), {})
        if self.sudden is None or (self.sudden == "energy" and not lets_fall(self.frame, self.loads, harm)):
            return checked_damage(loaded, harm, capacities, end_only)
        return (by_ufc if self.sudden == "ufc" else by_energy)(self.frame, self.loads, harm, self.geometry, capacities)


@dataclass(frozen=True, eq=False)
class Loss:
    """One case of a scan. If its `status` is "stalled", `verdict` and `passed` are None and `reason` says why.

    mechanism: how it collapses: under the loads or, if it stands, at the reserve factor. `result` has its shape.
    falling_length: the length of floor that falls under the loads, in plan: 0 if the frame stands.
    """

    removed: Group
    verdict: Verdict | None
    status: str
    reserve_factor: float | None = None
    passed: bool | None = None
    governing: str | None = None
    governing_check: Check | None = None
    governing_hinge: Hinge | None = None
    dynamic_factor: float | None = None
    anchorage: float | None = None  # under large geometry, the greatest tension in an affected beam
    unchecked: tuple[str, ...] = _FAILURES
    reason: str = ""
    mechanism: Mechanism | None = field(default=None, repr=False)
    falling_length: float | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False)
    _scenario: Scenario | None = field(default=None, repr=False)

    def result(self) -> Outcome:
        """Solve this case again, for its states, hinges and every check."""
        assert self._scenario is not None
        return self._scenario.lose(self.removed)


@dataclass(frozen=True, eq=False)
class ScanResult(Presentable):
    """`cases` holds the failures, then any that stalled, then those that pass; each by rising reserve factor."""

    cases: tuple[Loss, ...]
    method: Method
    geometry: Geometry
    sudden: Sudden | None
    frame: Frame = field(repr=False)

    @property
    def status(self) -> str:
        return "stalled" if any(case.verdict is None for case in self.cases) else "finished"

    @property
    def passed(self) -> bool | None:
        """False if any case fails, and else None if any stalled."""
        return self.cases[0].passed

    @property
    def governing(self) -> str | None:
        """What governs the worst case."""
        return self.cases[0].governing

    @property
    def reserve_factor(self) -> float | None:
        """The least of those that were found."""
        return min((case.reserve_factor for case in self.cases if case.reserve_factor is not None), default=None)

    @property
    def unchecked(self) -> tuple[str, ...]:
        return unchecked_in(self.cases)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each of the cases' warnings, once, with the losses that it is about."""
        losses: dict[str, list[str]] = {}
        for case in self.cases:
            for warning in case.warnings:
                losses.setdefault(warning, []).append("+".join(case.removed))
        return tuple(f"{listing(names, 4)}: {warning}" for warning, names in losses.items())

    def case(self, *removed: str) -> Loss:
        """Return the case in which just these members are lost."""
        for case in self.cases:
            if set(case.removed) == set(removed):
                return case
        raise InputError(f"the scan has no case that removes {' and '.join(removed)}. See its cases.")


def column_scan(
    frame: Frame,
    loads: Loads,
    *,
    columns: Names | None = None,
    groups: Iterable[Names] = (),
    method: Method = "staged",
    geometry: Geometry = "linear",
    sudden: Sudden | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> ScanResult:
    """Lose each column in turn, and check what is left. One case that fails does not stop the others.

    columns: those to lose one at a time. With neither `columns` nor `groups`, every column.
    groups: sets of columns that are lost together.
    sudden: "energy" or "ufc" makes each case a `sudden_loss` by that method, in place of a static one.
    executor: any concurrent.futures executor, or a Dask client.
    workers: without one, the most processes to start. By default one a core, once the scan proves long enough.
    progress: called with the number of cases done and their total.
    """
    if sudden not in (None, "energy", "ufc"):
        raise InputError(f'sudden is {sudden!r}. Choose "energy" or "ufc", or leave it out for a static loss.')
    scenario = Scenario(frame, applied(loads, frame, "loads"), method, geometry, sudden)
    return scan(scenario, losses(frame, columns, groups), executor, workers, progress)


def scan(
    scenario: Scenario,
    groups: Sequence[Group],
    executor: Executor | None,
    workers: int | None,
    progress: Progress | None,
) -> ScanResult:
    _ = scenario.prepared  # a fault of the intact frame is bad input, and no case's own
    found: dict[Group, Loss] = {}
    for batch in spread(partial(_solve, scenario), _unsolved, groups, executor, workers):
        found.update((case.removed, replace(case, _scenario=scenario)) for case in batch)
        if progress:
            progress(len(found), len(groups))
    cases = sorted((found[group] for group in groups), key=_rank)
    return ScanResult(tuple(cases), scenario.method, scenario.geometry, scenario.sudden, scenario.frame)


def losses(frame: Frame, columns: Names | None, groups: Iterable[Names]) -> list[Group]:
    """Return each distinct set of members to lose."""
    if isinstance(groups, str) or not isinstance(groups, Iterable):
        raise InputError(f'groups is {groups!r}. Give a list of groups, such as [["C1-1", "C1-2"]].')
    together = [tuple(chosen_members(frame, group, "groups")) for group in groups]
    alone = [] if together else [name for name in frame.members if frame.is_column(name)]
    chosen = [(name,) for name in (alone if columns is None else chosen_members(frame, columns, "columns"))] + together
    if not chosen:
        raise InputError("the frame has no column to lose. Name the members to lose, under columns.")
    return list({frozenset(group): group for group in chosen}.values())


def chosen_members(frame: Frame, names: Names, what: str) -> list[str]:
    try:
        return select(names, frame.members, "member")
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def unchecked_in(cases: Sequence[Any]) -> tuple[str, ...]:
    """Return what could not be seen in some case that stands or, if none does, in any."""
    standing = [case for case in cases if case.verdict in ("elastic", "stable")] or cases
    return tuple(name for name in _FAILURES if any(name in case.unchecked for case in standing))


def _solve(scenario: Scenario, groups: Sequence[Group]) -> list[Loss]:
    cases = []
    for group in groups:
        try:
            cases.append(_summary(group, scenario.lose(group, end_only=True), scenario.geometry == "large"))
        except Exception as error:
            cases.append(_unsolved(group, error))
    return cases


def _summary(group: Group, result: Outcome, large: bool) -> Loss:
    if result.verdict is None:
        return Loss(group, None, "stalled", reason="the solver could not finish")
    return Loss(
        group,
        result.verdict,
        result.status,
        result.reserve_factor,
        result.passed,
        result.governing,
        result.governing_check,
        result.governing_hinge,
        result.dynamic_factor if isinstance(result, SuddenLossResult) else None,
        max((beam.tension for beam in result.anchorage.values()), default=None) if large else None,
        result.unchecked,
        mechanism=result.mechanism and replace(result.mechanism, shape={}),  # the shapes of a tall frame are large
        warnings=result.warnings,
        falling_length=_falling_length(result) if result.verdict == "collapse" else 0.0,
    )


def _unsolved(group: Group, error: BaseException) -> Loss:
    reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return Loss(group, None, "stalled", reason=reason)


def _falling_length(result: Outcome) -> float:
    frame, mechanism = result.intact, result.mechanism
    if mechanism is None:
        return 0.0
    swaying = mechanism.shape if mechanism.kind in ("sway", "combined") else {}
    moving = (name for name, points in swaying.items() if max(abs(ux) for _, ux, _ in points) > _MOVING)
    beams = {name for name in (*mechanism.falling, *moving, *result.removed) if not frame.is_column(name)}
    return sum((abs(frame.span(name)[0]) for name in sorted(beams)), 0.0)


def _rank(case: Loss) -> tuple[int, float]:
    reserve = inf if case.reserve_factor is None else float(f"{case.reserve_factor:.7g}")
    return (False, None, True).index(case.passed), reserve
