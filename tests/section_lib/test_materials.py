"""Each law against its formula or its published test values."""

from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
import pytest

import section_lib as sl
from section_lib.materials.pieces import quadratic_pieces
from section_lib.units import MPa
from tests.section_lib.samples import C30, S400, beam

LAWS = [
    C30,
    S400,
    sl.ParabolaRectangle.ec2(fck=80 * MPa),
    sl.RectangularBlock.ec2(fck=60 * MPa),
    sl.Mander(fc=118 * MPa),
    sl.Mander.confined(C30, pressure=(2 * MPa, 4 * MPa), hoop_energy=MPa),
    sl.KentPark.confined(C30, hoop_ratio=0.01, hoop_fy=400 * MPa, core_width=0.3, spacing=0.2),
    sl.Spalling(sl.Mander(fc=40 * MPa)),
    sl.Bilinear(fy=500 * MPa, fu=575 * MPa, ultimate_strain=0.075),
    *(sl.Yalcin(fy=400 * MPa, fu=600 * MPa, fsh=410 * MPa, slenderness=ratio) for ratio in (3, 6, 8, 12, 30)),
    sl.SteelTable(points=[(0.002, 400 * MPa), (0.05, 500 * MPa)], compression=[(0.002, 400 * MPa), (0.02, 0)]),
]


@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_the_pieces_that_are_integrated_follow_the_law(law):
    strain = np.concatenate([np.linspace(-0.15, 0.15, 2003), np.linspace(-0.006, 0, 997)])
    fitted = np.zeros_like(strain)
    for start, end, origin, *coefficients in quadratic_pieces(law):
        fitted += ((start <= strain) & (strain < end)) * np.polyval(coefficients[::-1], strain - origin)
    assert abs(fitted - law.stress(strain)).max() <= 2e-4 * abs(law.stress(strain)).max()


@pytest.mark.parametrize(
    ("fck", "peak", "ultimate", "exponent", "modulus"),
    [(30, 2.0, 3.5, 2.0, 33), (55, 2.2, 3.1, 1.75, 38), (70, 2.4, 2.7, 1.45, 41), (90, 2.6, 2.6, 1.4, 44)],
)
def test_table_3_1_of_en_1992(fck, peak, ultimate, exponent, modulus):
    law = sl.ParabolaRectangle.ec2(fck=fck * MPa, alpha_cc=0.85)
    assert (1e3 * law.peak_strain, 1e3 * law.ultimate_strain) == pytest.approx((peak, ultimate), abs=0.05)
    assert law.exponent == pytest.approx(exponent, abs=0.02)
    assert law.modulus / 1e6 == pytest.approx(modulus, abs=0.5)
    assert law.stress(-law.ultimate_strain) == pytest.approx(-0.85 * fck * MPa / 1.5)


@pytest.mark.parametrize(
    ("law", "k1", "k2"),
    [(sl.ParabolaRectangle(fc=17 * MPa), 0.459, 0.416), (sl.ParabolaRectangle.sand(fc=20.1 * MPa), 0.536, 0.412)],
)
def test_published_stress_blocks(law, k1, k2):
    height = (np.arange(2000) + 0.5) / 2000
    stress = -law.stress(-height * law.ultimate_strain)
    assert (stress.mean() / (30 * MPa), 1 - stress @ height / stress.sum()) == pytest.approx((k1, k2), abs=6e-4)


def test_the_modulus_is_ec_then_that_of_fck_then_the_first_tangent():
    assert sl.ParabolaRectangle(fc=17 * MPa, fck=30 * MPa, Ec=31e6).modulus == 31e6
    assert sl.ParabolaRectangle(fc=17 * MPa, fck=30 * MPa).modulus == pytest.approx(22e6 * 3.8**0.3)
    assert sl.ParabolaRectangle(fc=17 * MPa).modulus == pytest.approx(17e6)


@pytest.mark.parametrize(("first", "second", "gain"), [(0.1, 0.1, 1.565), (0.05, 0.15, 1.472), (0.1, 0.2, 1.718)])
def test_mander_gain(first, second, gain):
    law = sl.Mander.confined(C30, pressure=(first * C30.fc, second * C30.fc), hoop_energy=0.02 * 400 * MPa * 0.1)
    assert law.fc / C30.fc == pytest.approx(gain, abs=0.002)
    assert law.peak_strain == pytest.approx(0.002 * (1 + 5 * (gain - 1)), rel=0.005)
    assert law.ultimate_strain == pytest.approx(0.004 + 1.4 * 0.8 / (30 * gain), rel=0.002)
    assert law.stress(-law.peak_strain) == pytest.approx(-law.fc)
    assert law.stress(-1e-8) == pytest.approx(-1e-8 * 5000 * sqrt(30) * MPa, rel=0.01)


def test_kent_park():
    plain = sl.KentPark(fc=30 * MPa)
    assert plain.stress(-(3 + 0.29 * 30) / (145 * 30 - 1000)) == pytest.approx(-15 * MPa)
    law = sl.KentPark.confined(plain, hoop_ratio=0.015, hoop_fy=400 * MPa, core_width=0.4, spacing=0.1)
    assert (law.fc, law.peak_strain, law.ultimate_strain) == pytest.approx((36 * MPa, 0.0024, 0.022))
    assert law.softening == pytest.approx(0.5 / (11.7 / 3350 + 0.0225 - 0.0024))
    assert sl.KentPark(fc=30 * MPa, ultimate_strain=0.02).stress(-0.015) == pytest.approx(-6 * MPa)


@pytest.mark.parametrize(("ratio", "gain"), [(0.04, 1.2), (0.1, 1.375)])
def test_ec2_confined(ratio, gain):
    law = sl.ParabolaRectangle.confined(sl.ParabolaRectangle.ec2(fck=30 * MPa), pressure=ratio * 30 * MPa)
    assert (law.fc, law.peak_strain, law.ultimate_strain) == pytest.approx(
        (20e3 * gain, 0.002 * gain**2, 0.0035 + 0.2 * ratio)
    )


def test_cover_spalls_along_a_line():
    assert sl.Spalling(C30).stress([-0.0035, -0.00425, -0.005, -0.1]) == pytest.approx([-30e3, -15e3, 0, 0])


def test_bars_harden_and_buckle():
    def bar(slenderness):
        return sl.Yalcin(
            fy=400 * MPa, fu=600 * MPa, hardening_strain=0.01, ultimate_strain=0.11, slenderness=slenderness
        )

    assert bar(4).stress([0.001, 0.005, 0.06, 0.11, -0.06]) / MPa == pytest.approx([200, 400, 550, 600, -550])
    last = bar(6).limits[0]
    assert (last, bar(6).stress(last) / MPa) == pytest.approx((-0.01 - 0.6 * exp(-2.4), -400 - 9600 * exp(-5.4)))
    last = bar(10).limits[0]
    assert (last, bar(10).stress(last) / MPa) == pytest.approx((-0.002 * (40 - 6 * log(10)), -283), rel=0.002)
    assert bar(10).stress(0.06) == pytest.approx(550 * MPa)


def test_a_table_gives_the_strength_of_the_law_it_samples():
    concrete = sl.ConcreteTable(points=[(e, -C30.stress(-e)) for e in np.linspace(0, 0.0035, 36)])
    steel = sl.SteelTable(points=[[0.001, 200 * MPa], [0.0025, 500 * MPa], [0.045, 500 * MPa]])
    assert steel.fy == 500 * MPa
    assert beam(concrete=concrete, steel=steel).strength(900).sagging == pytest.approx(
        beam().strength(900).sagging, rel=3e-4
    )


def test_a_users_own_law():
    @dataclass(frozen=True)
    class Linear(sl.Concrete):
        fc: float = 30 * MPa
        peak_strain: float = 0.002
        ultimate_strain: float = 0.002
        unit_weight: float = 24.0
        modulus: float = 15e6

        def compressive_stress(self, shortening):
            return self.modulus * shortening

    section = sl.rectangle(b=0.3, h=0.5, concrete=Linear(), steel=S400, bars=[sl.Layer(depth=0.45, area=1e-3)])
    assert section.strength().sagging == pytest.approx(400 * (0.45 - 400 / (15e3 * 0.3) / 3))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sl.ParabolaRectangle(fc=30), 'fc: 30 kPa is absurd.*"30 MPa"'),
        (lambda: sl.Mander(fc=30e6), '"3e\\+07 Pa"'),
        (lambda: sl.Mander(fc="30 MPa"), "section_lib.units"),
        (lambda: sl.KentPark(fc=30e3, softening=0), "softening: must be above zero"),
        (lambda: sl.Mander.confined(C30, pressure=(1, 2, 3)), "one value, or two"),
        (lambda: sl.KentPark(fc=float("nan")), "finite"),
        (lambda: sl.ParabolaRectangle(fc=-30e3), "above zero"),
        (lambda: sl.ParabolaRectangle(fc=30e3, ultimate_strain=3.5), "per mille"),
        (lambda: sl.ParabolaRectangle(fc=30e3, ultimate_strain=0.001), "before the peak"),
        (lambda: sl.ParabolaRectangle.ec2(fck=100 * MPa), "stops at 90"),
        (lambda: sl.ElasticPlastic(fy=400 * MPa, E=200), '"200 GPa"'),
        (lambda: sl.Bilinear(fy=500 * MPa, fu=400 * MPa, ultimate_strain=0.05), "swapped"),
        (lambda: sl.ConcreteTable(points=[(-0.002, -30e3)]), "positive magnitudes"),
        (lambda: sl.SteelTable(points=[(0.002, 4e5), (0.002, 5e5)]), "must rise"),
    ],
)
def test_bad_laws_are_refused(make, message):
    with pytest.raises(sl.InputError, match=message):
        make()
