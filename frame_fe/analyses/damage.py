"""The state of a frame just after it is damaged, and its reserve."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from frame_fe.analyses.following import FAILED, Followed, checked, follow_loads, mechanism_at_end, until_peak
from frame_fe.analyses.hinges import Story
from frame_fe.analyses.mechanism import Mechanism
from frame_fe.analyses.retro import Step, retro_steps
from frame_fe.analyses.state import State
from frame_fe.analyses.unchecked import unchecked
from frame_fe.model.damage import Damage, Ruptures, inflict
from frame_fe.model.errors import UnstableFrame
from frame_fe.model.frame import Frame
from frame_fe.model.loads import AppliedLoads, Loads, Triple, applied
from frame_fe.model.names import Names, listing
from frame_fe.solver.kernels import records
from frame_fe.solver.kinds import Detail
from frame_fe.solver.path import HOLD, Course, Path, Stage, trace
from frame_fe.solver.refinement import first_cuts, refined
from frame_fe.solver.release import release, with_rupture_stations
from frame_fe.solver.system import Geometry, build_system
from section_lib.errors import InputError

Verdict = Literal["elastic", "stable", "collapse"]


@dataclass(frozen=True, eq=False)
class DamageResult(Followed):
    """`verdict` is the static outcome alone, and is None only if the solver stalled.

    status: "carried"; "mechanism", "rupture" or "instability" after the damage; "collapse_before_damage";
        "floating" or "unstable" if the damage alone lets something fall; "rotation_limit"; or "stalled".
    reserve_factor: the multiple of the loads at which the damaged frame collapses; None if nothing bounds it.
    mechanism: how it collapses then, so a frame that stands has one too.
    dropped_load: the resultant (fx, fy, mz) of the loads that left with the lost members and nodes.
    """

    verdict: Verdict | None
    status: str
    reserve_factor: float | None
    method: Literal["staged", "retro"]
    removed: tuple[str, ...]
    ruptured: tuple[tuple[str, float], ...]
    weakened: Mapping[str, float]
    floating: tuple[str, ...]
    lost_nodes: tuple[str, ...]
    dropped_load: Triple
    intact: Frame = field(repr=False)
    _collapse: Path | Mechanism | None = field(repr=False)

    @cached_property
    def mechanism(self) -> Mechanism | None:
        return mechanism_at_end(self._collapse) if isinstance(self._collapse, Path) else self._collapse

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The retro-analysis, one step for each hinge."""
        return (
            tuple(retro_steps(self)) if self.method == "retro" and self.status not in ("floating", "unstable") else ()
        )

    @cached_property
    def unchecked(self) -> tuple[str, ...]:
        return unchecked(self._story.paths[-1].system)

    @property
    def checks(self) -> tuple[()]:
        return ()

    @property
    def passed(self) -> bool:
        return self.verdict in ("elastic", "stable")

    @property
    def governing(self) -> str | None:
        return None


def damage(
    frame: Frame,
    loads: Loads,
    *,
    remove: Names = (),
    rupture: Ruptures = (),
    weaken: Mapping[str, float] | None = None,
    method: Literal["staged", "retro"] = "staged",
    geometry: Geometry = "linear",
) -> DamageResult:
    """Find the state just after members are removed or weakened, or sections rupture into pins.

    rupture: (member, at) pairs.
    weaken: the share of its stiffness and strength that each member keeps.
    method: "staged" loads the whole frame and then releases the lost forces; "retro" loads the damaged frame.
    """
    if method not in ("staged", "retro"):
        raise InputError(f'method is {method!r}. Choose "staged" or "retro".')
    whole, harm = applied(loads, frame, "loads"), inflict(frame, remove, rupture, weaken or {})
    left = whole.only(harm.frame.nodes, harm.frame.members) if harm.frame else AppliedLoads()
    dropped = tuple(a - b for a, b in zip(whole.resultant(frame), left.resultant(frame), strict=True))
    facts = (
        method,
        harm.removed,
        harm.ruptured,
        harm.weakened,
        harm.floating,
        harm.lost_nodes,
        dropped,
        frame,
    )
    try:
        if harm.floating or harm.frame is None:
            what = f"{listing(harm.floating)} {'is' if len(harm.floating) == 1 else 'are'} left floating"
            raise UnstableFrame(what if harm.floating else "no member is left", harm.floating)
        reserve = reserve_path(harm.frame, left, geometry)
    except UnstableFrame as loose:
        # The damaged frame has no state, so the last one is that of the intact frame.
        story = Story([follow_loads(frame, (whole, AppliedLoads()), (HOLD,), geometry)], [["hold"]])
        falling = tuple(name for name in loose.members if not frame.is_column(name))
        mechanism = Mechanism("other", "partial" if harm.frame else "total", loose.movement, (), falling)
        status = "floating" if harm.floating else "unstable"
        return DamageResult(story, "collapse", status, 0.0, *facts, mechanism)  # type: ignore[arg-type]
    if method == "retro":
        story = Story([_to_failure(follow_loads(harm.frame, (left, AppliedLoads()), (HOLD,), geometry))], [["damage"]])
    else:
        paths = _staged(frame, whole, harm, harm.frame, geometry)
        story = Story(paths, [["hold"], ["damage"]][: len(paths)])
    verdict, status = _verdict(story, reserve, before_damage=method == "staged" and len(story.paths) == 1)
    factor = (
        None if reserve.status in (records.UNBOUNDED, records.STALLED) else float(reserve.points["factors"][:, 1].max())
    )
    collapse = story.paths[-1] if verdict == "collapse" else None if factor is None else reserve
    return DamageResult(story, verdict, status, factor, *facts, collapse)  # type: ignore[arg-type]


def reserve_path(frame: Frame, loads: AppliedLoads, geometry: Geometry) -> Path:
    """Raise the loads until the frame collapses. A settlement is no load, so it is held."""
    settled = AppliedLoads(settlements=loads.settlements)
    raised = Stage(records.PUSHED, floor=0.0 if geometry == "large" else 0.8)
    cases = (settled, AppliedLoads(loads.nodal, loads.spans))
    return _to_failure(follow_loads(frame, cases, (HOLD, raised) if settled else (raised,), geometry))


def _to_failure(path: Path) -> Path:
    return until_peak(path) if path.status in (*FAILED, records.TOO_FAR) else path


def _staged(frame: Frame, loads: AppliedLoads, harm: Damage, damaged: Frame, geometry: Geometry) -> list[Path]:
    def run(details: Mapping[str, Detail]) -> list[Path]:
        system = build_system(frame, loads, AppliedLoads(), geometry, with_rupture_stations(details, harm))
        intact = checked(trace(Course(system, (HOLD,))))
        if intact.status != records.REACHED:
            return [intact]
        state = State(system, intact.last)
        moments = {(name, at): state.at(name, _face(frame, name, at)).M for name, at in harm.ruptured}
        return [intact, checked(trace(release(intact, harm, damaged, moments)))]

    cuts = first_cuts(frame.with_parts(members=damaged.members) if harm.ruptured else frame, (loads,), geometry)
    return [_to_failure(path) for path in refined(run, cuts)]


def _face(frame: Frame, member: str, at: float) -> float:
    """Return the position, or the face of the rigid end that it lies in."""
    first, second = (arm / frame.length(member) for arm in frame.members[member].rigid_ends)
    return min(max(at, first), 1 - second)


def _verdict(story: Story, reserve: Path, before_damage: bool) -> tuple[Verdict | None, str]:
    last = story.paths[-1].status
    if records.STALLED in (last, reserve.status) or last == records.UNBOUNDED:
        return None, "stalled"
    if last == records.REACHED:
        return "stable" if any(len(path.events) for path in story.paths) else "elastic", "carried"
    names = {records.RUPTURED: "rupture", records.UNSTABLE: "instability", records.TOO_FAR: "rotation_limit"}
    return "collapse", "collapse_before_damage" if before_damage else names.get(last, "mechanism")
