"""The stress-strain curves of a material, or of all the laws in a section."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from section_lib.hinges import Points
from section_lib.materials.law import Concrete, Material
from section_lib.sections.hoops import Core
from section_lib.sections.regions import body_law, confined_cores

if TYPE_CHECKING:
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


def curve_of(law: Material) -> StressStrain:
    """Return the curve of one law."""
    return StressStrain((_curve(_kind(law), law),), ())


def stress_strain(section: FibreSection) -> StressStrain:
    """Return the curve of every law in the section, with the core, the cover and the buckling that hoops give."""
    cores: dict[Material, str] = {law: "core" for _, law in confined_cores(section)}
    body = body_law(section)
    named = {body: "cover" if cores else _kind(body)} | cores
    for bar in section.bars:
        named.setdefault(bar.steel or section.steel, f"bars of {bar.diameter * 1e3:g} mm" if bar.diameter else "bars")
    return StressStrain(tuple(_curve(name, law) for law, name in named.items()), section.cores)


def _kind(law: Material) -> str:
    return "concrete" if isinstance(law, Concrete) else "steel"


def _curve(name: str, law: Material) -> LawCurve:
    pushed, pulled = law.limits
    if isinstance(law, Concrete):
        least, most = -law.ultimate_strain, 0.0
    else:
        least, most = (limit if abs(limit) < np.inf else np.copysign(_SHOWN_STRAIN, limit) for limit in law.limits)
    strain = np.union1d(np.linspace(least, most, 101), np.clip(law.corners, least, most))
    stress = law.stress(strain)
    curve = tuple(zip(strain.tolist(), stress.tolist(), strict=True))
    return LawCurve(name, _kind(law), curve, float(abs(stress).max()), law.modulus, -pushed, pulled)
