"""ASCE 41 hinge laws, EN 1998-3 rotations and shear strengths, against calculations by hand."""

from math import pi, sqrt

import numpy as np
import pytest

import section_lib as sl
from section_lib.codes import ec8_assessment, shear
from section_lib.units import MPa

STEEL = sl.ElasticPlastic(fy=400 * MPa)
CONCRETE = sl.ParabolaRectangle(fc=25 * MPa)


def close(value):
    return pytest.approx(value, rel=1e-3)


def concrete(top=1e-3, bottom=1e-3, spacing=0.1, diameter=0.01, b=0.3, h=0.5):
    bars = [sl.Layer(depth=0.05, area=top), sl.Layer(depth=h - 0.05, area=bottom)]
    hoops = sl.Hoops(diameter=diameter, spacing=spacing, cover=0.025, model="none")
    return sl.rectangle(b=b, h=h, concrete=CONCRETE, steel=STEEL, bars=bars, hoops=hoops)


def steel(b=0.2, flange=0.02, web=0.012):
    return sl.steel_i(b=b, h=0.4, flange_thickness=flange, web_thickness=web, steel=STEEL)


def limits(law, side=0):
    return [pair[side] for _, *pair in law.acceptance]


def test_a_conforming_beam_reads_the_first_row():
    law = sl.asce41_beam(concrete(), length=6)
    assert law.backbones[0] == ((0, 1), (0.025, 1), (0.025, 0.2), (0.05, 0.2))
    assert law.acceptance == (("IO", 0.01, 0.01), ("LS", 0.025, 0.025), ("CP", 0.05, 0.05))
    assert law.sagging == concrete().strength().sagging


def test_a_beam_is_interpolated_on_its_steel_and_its_shear():
    """rho_bal = 0.85 x 0.85 x 25 / 400 x 0.6 = 0.027094, so 914.4 mm^2 more on top is a quarter of it."""
    section = concrete(top=1.9144e-3)
    strength = section.strength()
    assert limits(sl.asce41_beam(section, length=6), 1) == close([0.0075, 0.0225, 0.04])
    halfway = 0.375 * 5000 * 0.3 * 0.45 - (strength.sagging + strength.hogging) / 6
    assert limits(sl.asce41_beam(section, length=6, gravity_shear=halfway)) == close([0.0075, 0.0225, 0.045])


def test_beams_with_poor_hoops():
    assert limits(sl.asce41_beam(concrete(spacing=0.2), length=6)) == [0.005, 0.02, 0.03]
    assert limits(sl.asce41_beam(concrete(), length=6, conforming=False)) == [0.005, 0.02, 0.03]
    assert limits(sl.asce41_beam(concrete(spacing=0.3), length=1.5)) == [0.0015, 0.005, 0.01]  # in shear


def test_a_concrete_column():
    """n = 0.2; rho_t = 157.08 / (400 x 100) = 0.003927; d = 320 mm; M / Vd > 4.

    VCol = 157.08 x 400 x 3.2 + 2.5 / 4 x sqrt(1 + 5 / 2.5) x 128000 = 339.63 kN
    b = 0.5 / (5 + 0.25 / 0.003927 / 16) - 0.01 = 0.045686
    """
    section = concrete(b=0.4, h=0.4)
    assert shear.asce41_column_shear_strength(section, shear_span=1.5, compression=800) == close(339.63)
    assert shear.asce41_column_shear_strength(section, shear_span=1.5, compression=800, ductility=9) == close(237.74)
    law = sl.asce41_column(section, length=3, compression=800)
    a = 0.042 - 0.0086 + 0.002474 - 0.023 * section.strength(800).sagging / 1.5 / 339.63
    assert np.ravel(law.backbones[1]) == close([0, 1, a, 1, a, 0.16, 0.045686, 0.16])
    assert limits(law) == close([0.15 * a, 0.022843, 0.031980])
    assert law.surface


@pytest.mark.parametrize("n", np.linspace(-0.1, 0.9, 11))
def test_columns_give_a_sound_law_at_any_load(n):
    for section, squash in (
        (concrete(spacing=0.35, diameter=0.006, b=0.3), 3750),
        (steel(b=0.3, flange=0.012, web=0.006), 3782),
    ):
        law = sl.asce41_column(section, length=2, compression=n * squash, hinge="moment")
        assert limits(law) == sorted(limits(law))
        assert limits(law)[-1] <= law.backbones[0][-1][0]


def test_steel_beams():
    """Z = 1908.8 cm^3 and I = 33572 cm^4, so theta_y = 763.52 x 6 / (6 x 67144) = 0.011371."""
    law, turn = sl.asce41_beam(steel(), length=6), 0.011371
    assert law.sagging == close(763.52)
    assert np.ravel(law.backbones[0]) == close([0, 1, 9 * turn, 1.27, 9 * turn, 0.6, 11 * turn, 0.6])
    assert limits(law) == close([turn, 9 * turn, 11 * turn])
    halfway = sl.asce41_beam(steel(b=0.04 * 0.34 * sqrt(500)), length=6, hardening_slope=0)
    (_, _), (a, top), (_, c), (b, _) = halfway.backbones[0]
    assert (b / a, top, c) == close((8.5 / 6.5, 1, 0.4))


def test_a_steel_column():
    """A = 123.2 cm^2; ry = 46.569 mm; p = 0.25; L / ry = 85.894; h / tw = 30.

    a = 0.8 x 0.53105 / 32.589 - 0.0035 = 0.009536;  b = 7.4 x 0.51599 / 129.95 - 0.006 = 0.023384
    """
    law = sl.asce41_column(steel(), length=4, compression=1232)
    assert limits(law) == close([0.004768, 0.017538, 0.023384])
    assert law.backbones[0][-1] == close((0.023384, 0.675))
    assert limits(sl.asce41_column(steel(), length=4, compression=3000)) == [0, 0, 0]


def test_chord_rotations():
    """nu = 0.2 and omega' = omega: 0.016 x 0.78600 x 2.0632 x 1.4689 = 0.038114 before confinement."""
    section = concrete()
    confined = 25 ** (section.cores[0].alpha * 0.005236 * 16)
    ultimate = ec8_assessment.ultimate_chord_rotation(section, shear_span=1.5, compression=750)
    assert ultimate == close(0.038114 * confined / 1.5)
    unequal = concrete(top=2e-3)
    sagging, hogging = (ec8_assessment.ultimate_chord_rotation(unequal, shear_span=2, hogging=h) for h in (False, True))
    assert sagging / hogging == close(4**0.225)


@pytest.mark.parametrize(("span", "shift"), [(4.0, 0.0), (1.0, 0.4)])
def test_the_yield_rotation_shifts_once_shear_cracks_come_first(span, shift):
    """VR,c is about 100 kN and My 150 kN m. The slip is 0.02 x 400 / (8 x 5) = 0.2 m."""
    bars = [sl.Layer(depth=depth, count=3, diameter=0.02) for depth in (0.05, 0.45)]
    section = sl.rectangle(b=0.3, h=0.5, concrete=CONCRETE, steel=STEEL, bars=bars, hoops=concrete().hoops)
    curvature = section.moment_curvature().first_yield.curvature
    expected = curvature * ((span + shift) / 3 + 0.2) + 0.0014 * (1 + 0.75 / span)
    assert ec8_assessment.yield_chord_rotation(section, shear_span=span) == close(expected)


def test_shear_strengths():
    """Concrete: 0.16 x 1.4815 x (1 - 0.16 x 4) x 5 x 135 = 57.6 kN. Hoops: 1.5708 x 400 x 0.4 = 251.33 kN."""
    section = concrete()
    assert shear.ec8_shear_strength(section, shear_span=2) == close(308.93 / 1.15)
    assert shear.ec8_shear_strength(section, shear_span=2, ductility=9) == close(0.75 * 308.93 / 1.15)
    response = section.moment_curvature(600)
    strut = (0.5 - response.state(response.first_yield.curvature).neutral_axis_depth) / 4 * 600
    assert shear.ec8_shear_strength(section, shear_span=2, compression=600) == close((308.93 + strut) / 1.15)
    assert shear.asce41_beam_shear_strength(section) == close(114.75 + 90 * pi)
    assert shear.steel_shear_strength(steel()) == close(0.36 * 0.012 * 400e3 / sqrt(3))


def test_the_tables_refuse_what_they_do_not_cover():
    bare = sl.rectangle(b=0.3, h=0.5, concrete=CONCRETE, steel=STEEL, bars=[sl.Layer(depth=0.45, area=1e-3)])
    for make, section, options, message in (
        (sl.asce41_beam, sl.steel_box(b=0.2, h=0.3, flange_thickness=0.01, steel=STEEL), {}, "I shapes"),
        (sl.asce41_beam, steel(), {"conforming": False}, "conforming does not go with a steel beam"),
        (sl.asce41_beam, concrete(), {"hardening_slope": 0}, "hardening_slope does not go with a concrete beam"),
        (sl.asce41_column, steel(), {"compression": 0, "hardening": 0.1}, "hardening does not go with a steel column"),
        (sl.asce41_column, bare, {"compression": 0}, "hoops"),
        (sl.asce41_column, concrete(spacing=0.6, diameter=0.006), {"compression": 0}, "0.0005"),
    ):
        with pytest.raises(sl.InputError, match=message):
            make(section, length=3, **options)
