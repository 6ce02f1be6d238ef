"""The concrete of Mander, Priestley and Park (1988), plain and confined."""

from dataclasses import dataclass
from math import exp, sqrt
from typing import Self

from section_lib.errors import InputError
from section_lib.materials.law import Array, Concrete
from section_lib.materials.parabola import check_concrete, strain_at_peak
from section_lib.plausible import CONCRETE_STRESS, within
from section_lib.units import MPa


@dataclass(frozen=True, kw_only=True)
class Mander(Concrete):
    """f = fc u n / (n - 1 + u^n), with u = strain / peak_strain and n = Ec / (Ec - fc / peak_strain).

    Left at zero, `peak_strain` is 0.002 (more above 50 MPa, as in EN 1992-1-1) and `ultimate_strain` twice
    that. `Ec` defaults to 5000 sqrt(fc) in MPa.
    """

    fc: float
    peak_strain: float = 0.0
    ultimate_strain: float = 0.0
    Ec: float | None = None
    unit_weight: float = 25.0

    def __post_init__(self) -> None:
        CONCRETE_STRESS.check("fc", self.fc)
        object.__setattr__(self, "peak_strain", self.peak_strain or strain_at_peak(self.fc))
        object.__setattr__(self, "ultimate_strain", self.ultimate_strain or 2 * self.peak_strain)
        check_concrete(self, self.Ec)
        if self.modulus < 1.01 * (secant := self.fc / self.peak_strain):
            raise InputError(
                f"Ec: {self.modulus / MPa:g} MPa must exceed the secant to the peak, {secant / MPa:g} MPa. "
                "Raise Ec or peak_strain."
            )

    @classmethod
    def confined(cls, concrete: Concrete, *, pressure: float | tuple[float, float], hoop_energy: float = 0.0) -> Self:
        """Return the concrete under one effective lateral pressure, or two unequal ones.

        `hoop_energy` is rho_s fyh eps_su, for the ultimate strain 0.004 + 1.4 rho_s fyh eps_su / fcc.
        """
        concrete = concrete._before_spalling()
        pair = pressure if isinstance(pressure, tuple | list) else (pressure, pressure)
        if len(pair) != 2:
            raise InputError("pressure: give one value, or two.")
        first, second = (within("pressure", value, 0, concrete.fc) / concrete.fc for value in pair)
        gain = _strength_gain(first, second)
        plain_peak = max(concrete.peak_strain, strain_at_peak(concrete.fc))
        plain = concrete if isinstance(concrete, Mander) else Mander(fc=concrete.fc, peak_strain=plain_peak)
        peak = plain.peak_strain * (1 + 5 * (gain - 1))
        ultimate = 0.004 + 1.4 * within("hoop_energy", hoop_energy, 0, concrete.fc) / (gain * concrete.fc)
        return cls(
            fc=gain * concrete.fc,
            peak_strain=peak,
            ultimate_strain=max(ultimate, peak, concrete.ultimate_strain),
            Ec=plain.modulus,
            unit_weight=concrete.unit_weight,
        )

    def compressive_stress(self, shortening: Array) -> Array:
        n = self.modulus / (self.modulus - self.fc / self.peak_strain)
        u = shortening / self.peak_strain
        return self.fc * u * n / (n - 1 + u**n)

    @property
    def modulus(self) -> float:
        return self.Ec or 5000 * MPa * sqrt(self.fc / MPa)


def _strength_gain(first: float, second: float) -> float:
    """Return fcc / fco for two effective lateral pressures, each over fco.

    Unequal pressures follow the fit of Chang and Mander (1994), scaled (by under 0.2 % up to 0.3 fco) to meet
    the closed form for equal pressures, so that there is no jump between the two.
    """
    mean = (first + second) / 2
    if not mean:
        return 1.0
    equal = -1.254 + 2.254 * sqrt(1 + 7.94 * mean) - 2 * mean
    return equal * _chang_mander(mean, min(first, second) / max(first, second)) / _chang_mander(mean, 1.0)


def _chang_mander(mean: float, ratio: float) -> float:
    a = 6.8886 - (0.6069 + 17.275 * ratio) * exp(-4.989 * ratio)
    b = 4.5 / (5 / a * (0.9849 - 0.6306 * exp(-3.8939 * ratio)) - 0.1) - 5
    return 1 + a * mean * (0.1 + 0.9 / (1 + b * mean))
