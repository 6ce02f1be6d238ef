"""What an analysis could not see."""

from math import inf

from frame_fe.solver.system import System


def unchecked(system: System) -> tuple[str, ...]:
    """Return the failures that this model cannot show, of axial, buckling, shear, rotation and dynamic."""
    laws = [zone.facets.law for zone in {id(z.facets): z for z in system.catalogue.place_zones}.values()]
    bending = [law for law in laws if min(law.sagging, law.hogging) < inf]
    seen = {
        "axial": all(law.surface or max(law.tension, law.compression) < inf for law in laws),
        "buckling": system.geometry != "linear",
        "shear": all(law.shear < inf for law in laws),
        "rotation": bool(bending) and all(all(law.backbones) for law in bending),
        "dynamic": False,
    }
    return tuple(failure for failure, checked in seen.items() if not checked)


def outside_limit_theory(system: System) -> tuple[str, ...]:
    """Return a warning if hinges harden, soften or rupture, which limit analysis leaves out."""
    if system.perfectly_plastic:
        return ()
    return (
        "Some hinges have a backbone, which is outside limit theory: this result holds each at its first yield "
        "moment for any rotation, and may be unsafe if they soften or rupture. Use a pushover.",
    )
