"""The stress-strain curves of a material, or of all the laws in a section."""

from dataclasses import dataclass, field

import numpy as np

from section_lib.hinges import Points
from section_lib.materials.law import Concrete, Material, Steel
from section_lib.sections.hoops import Core
from section_lib.sections.section import FibreSection

_SHOWN_STRAIN = 0.02  # how far a law without a limit is drawn


@dataclass(frozen=True, slots=True)
class LawCurve:
    """`curve` holds (strain, stress), positive in tension. The other values are magnitudes."""

    name: str
    kind: str
    curve: Points = field(repr=False)
    peak_stress: float
    modulus: float
    compression_limit: float
    tension_limit: float


@dataclass(frozen=True, slots=True)
class StressStrain:
    """The laws, and the cores whose confinement gave some of them."""

    laws: tuple[LawCurve, ...]
    cores: tuple[Core, ...]


def stress_strain(subject: Material | FibreSection) -> StressStrain:
    """Return the curve of a law; or those of a section, with the core, cover and buckling it has derived."""
    if isinstance(subject, Material):
        return StressStrain((_curve("steel" if isinstance(subject, Steel) else "concrete", subject),), ())
    cores: dict[Material, str] = {core.law: "core" for core in subject.cores if core.law}
    named: dict[Material, str] = {subject.body: "cover" if cores else "concrete" if subject.concrete else "steel"}
    named |= cores
    for bar in subject.bars:
        named.setdefault(bar.steel or subject.steel, f"bars of {bar.diameter * 1e3:g} mm" if bar.diameter else "bars")
    return StressStrain(tuple(_curve(name, law) for law, name in named.items()), subject.cores)


def _curve(name: str, law: Material) -> LawCurve:
    pushed, pulled = law.limits
    if isinstance(law, Concrete):
        least, most = -law.ultimate_strain, 0.0
    else:
        least, most = (limit if abs(limit) < np.inf else np.copysign(_SHOWN_STRAIN, limit) for limit in law.limits)
    strain = np.union1d(np.linspace(least, most, 101), np.clip(law.corners, least, most))
    stress = law.stress(strain)
    curve = tuple(zip(strain.tolist(), stress.tolist(), strict=True))
    kind = "concrete" if isinstance(law, Concrete) else "steel"
    return LawCurve(name, kind, curve, float(abs(stress).max()), law.modulus, -pushed, pulled)
