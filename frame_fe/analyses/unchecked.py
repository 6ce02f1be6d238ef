"""What an analysis could not see."""

from math import inf

from frame_fe.analyses.state import State
from frame_fe.solver.system import System

FAILURES = ("axial", "buckling", "shear", "rotation", "dynamic")


def unchecked(system: System, *, rigid_plastic: bool = False) -> tuple[str, ...]:
    """Return the FAILURES that this model cannot show. A rigid-plastic mechanism has no size, so no rotations."""
    laws = system.catalogue.laws
    bending = [law for law in laws if law.sagging < inf or law.hogging < inf]
    seen = {
        "axial": all(law.surface or (law.tension < inf and law.compression < inf) for law in laws),
        "buckling": system.geometry != "linear",
        "shear": all(law.shear < inf for law in laws),
        "rotation": not rigid_plastic and bending and all(all(law.backbones) for law in bending),
    }
    return tuple(failure for failure in FAILURES if not seen.get(failure))


def outside_limit_theory(system: System) -> tuple[str, ...]:
    """Return a warning if hinges harden, soften or rupture, which limit analysis leaves out."""
    if system.perfectly_plastic:
        return ()
    return (
        "Some hinges have a backbone, which is outside limit theory: this result holds each at its first yield "
        "moment for any rotation, and may be unsafe if they soften or rupture. Use a pushover.",
    )


def capacity_warnings(state: State) -> tuple[str, ...]:
    """Return the doubts about the capacities that sections have derived, for the hinges that have turned."""
    found: list[str] = []
    for hinge in state.hinges:
        section = state.frame.members[hinge.member].section_at(hinge.at)
        if hinge.rotation and not (section.rotation_capacity or isinstance(section.backbone, tuple)):
            found += getattr(hinge.law, "warnings", ())
    return tuple(dict.fromkeys(found))
