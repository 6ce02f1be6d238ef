"""Buckling factors against closed forms, each member left whole."""

from math import pi, sqrt, tan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import jv

import frame_fe as fe

EI, L = 2000.0, 4.0
BAR = fe.Section(EA=1e9, EI=EI)
EULER = pi**2 * EI / L**2
TIP = fe.Loads().nodal("B", fy=-1)
PINNED = {"A": "pinned", "B": ["x"]}


def close(value):
    return pytest.approx(value, rel=2e-4)


def column(supports, section=BAR, ends="AB", **options):
    return fe.Frame({"A": (0, 0), "B": (0, L)}, {"c": fe.Member(*ends, section, **options)}, supports)


@pytest.mark.parametrize(
    ("supports", "multiples"),
    [
        (PINNED, [1, 4, 9]),
        ({"A": "fixed"}, [0.25, 2.25, 6.25]),
        ({"A": "fixed", "B": ["x", "rz"]}, [4, (2 * 4.493409458 / pi) ** 2, 16]),
        ({"A": "fixed", "B": ["x"]}, [(root / pi) ** 2 for root in (4.493409458, 7.725251837, 10.90412166)]),
    ],
)
def test_eulers_cases(supports, multiples):
    result = fe.buckling(column(supports), TIP)
    assert result.load_factors == close([EULER * multiple for multiple in multiples])
    assert result.effective_lengths["c"] == close(L / sqrt(multiples[0]))


def test_twenty_modes_of_a_pinned_strut_are_sine_waves():
    result = fe.buckling(column(PINNED), TIP, modes=20)
    assert result.load_factors == close([EULER * n * n for n in range(1, 21)])
    at, ux, _ = np.transpose(result.modes[0].shape["c"])
    assert ux == pytest.approx(np.sin(pi * at), abs=1e-4)


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_greenhills_column_under_its_own_weight(ends):
    root = brentq(lambda z: jv(-1 / 3, z), 1, 3)
    frame = column({"A": "fixed"}, fe.Section(EA=1e9, EI=EI, weight=1), ends)
    assert fe.buckling(frame, fe.Loads().self_weight(), modes=1).load_factor == close(9 / 4 * root**2 * EI / L**3)


def test_a_load_part_of_the_way_up():
    loads = fe.Loads().point("c", at=0.37, fy=-1)
    assert fe.buckling(column({"A": "fixed"}), loads, modes=1).load_factor == close(EULER / 4 / 0.37**2)


def test_released_ends_and_an_inner_pin():
    held = {"A": "fixed", "B": ["x", "rz"]}
    assert fe.buckling(column(held, release="both"), TIP).load_factor == close(EULER)
    assert fe.buckling(column(held, pins=[0.5]), TIP).load_factor == close(EULER)  # two cantilevers of L / 2


def test_springs():
    turning = 3 * EI / L
    root = brentq(lambda z: z * tan(z) - 3, 0.1, 1.5)
    frame = column({"A": {"x": True, "y": True, "rz": turning}})
    assert fe.buckling(frame, TIP).load_factor == close(root**2 * EI / L**2)
    assert fe.buckling(column({"A": "pinned", "B": {"x": 50}}), TIP).load_factors[:2] == close([50 * L, EULER])


@pytest.mark.parametrize(("ends", "arms"), [("AB", (0.5, 1.0)), ("BA", (1.0, 0.5))])
def test_rigid_ends(ends, arms):
    root = brentq(lambda k: k * 1.0 * tan(k * 2.5) - 1, 0.01, pi / 5 - 1e-6)  # k a tan(k l) = 1
    assert fe.buckling(column({"A": "fixed"}, ends=ends, rigid_ends=arms), TIP).load_factor == close(root**2 * EI)


@pytest.mark.parametrize("shear", [0.5 * EULER, 5 * EULER, 100 * EULER])
def test_shear_deformation_follows_engesser(shear):
    result = fe.buckling(column(PINNED, fe.Section(EA=1e9, EI=EI, GAv=shear)), TIP, modes=2)
    assert result.load_factors == close([1 / (1 / (n * n * EULER) + 1 / shear) for n in (1, 2)])


def test_a_stepped_cantilever():
    zones = fe.Zones([(0.4, fe.Section(EA=1e9, EI=3 * EI)), (1, BAR)])
    root = brentq(lambda k: tan(k * 0.6 * L) * tan(k / sqrt(3) * 0.4 * L) - sqrt(3), 0.1, pi / (1.2 * L) - 1e-6)
    assert fe.buckling(column({"A": "fixed"}, zones), TIP, modes=1).load_factor == close(root**2 * EI)


def test_a_portal_sways():
    frame = fe.grid(bays=[6], storeys=[L], beams=BAR, columns=BAR, base="pinned")
    root = brentq(lambda z: z * tan(z) - 6 * L / 6, 0.1, 1.57)
    assert fe.buckling(frame, fe.Loads().nodal("N1-*", fy=-1)).load_factor == close(root**2 * EI / L**2)


@pytest.mark.parametrize("pull", [1, 400])
def test_a_tie_restrains_a_strut(pull):
    nodes = {"A": (0, 0), "B": (0, L), "C": (0, 2 * L)}
    members = {"strut": fe.Member("A", "B", BAR), "tie": fe.Member("B", "C", BAR)}
    frame = fe.Frame(nodes, members, {"A": "pinned", "B": ["x"], "C": ["x"]})

    def stiffness(z):  # of the two propped members at B
        t = z * sqrt(pull)
        return z * z / (1 - z / tan(z)) + t * t / (t / np.tanh(t) - 1)

    loads = fe.Loads().nodal("B", fy=-1 - pull).nodal("C", fy=pull)
    assert fe.buckling(frame, loads, modes=1).load_factor == close(brentq(stiffness, pi, 4.4934) ** 2 * EI / L**2)


def test_repeated_factors_are_all_found():
    nodes = {f"{end}{i}": (i, y) for i in range(12) for end, y in (("A", 0), ("B", L))}
    supports = {node: PINNED[node[0]] for node in nodes}
    frame = fe.Frame(nodes, {f"c{i}": fe.Member(f"A{i}", f"B{i}", BAR) for i in range(12)}, supports)
    assert fe.buckling(frame, fe.Loads().nodal("B*", fy=-1), modes=13).load_factors == close([EULER] * 12 + [4 * EULER])


def test_held_loads_and_loads_that_cannot_buckle():
    frame = column(PINNED)
    assert fe.buckling(frame, TIP, hold=0.4 * EULER * TIP).load_factor == close(0.6 * EULER)
    assert fe.buckling(frame, TIP, hold=1.001 * EULER * TIP).status == "collapse_under_hold"
    for loads in (-TIP, fe.Loads().uniform("c", fx=1)):
        result = fe.buckling(frame, loads)
        assert (result.status, result.load_factor) == ("unbounded", None)


def test_bad_input():
    with pytest.raises(fe.InputError, match="mechanism"):
        fe.buckling(column({"A": "pinned"}), TIP)
    with pytest.raises(fe.InputError, match="no load"):
        fe.buckling(column(PINNED), fe.Loads())
    with pytest.raises(fe.InputError, match="modes"):
        fe.buckling(column(PINNED), TIP, modes=0)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(angle=st.floats(0, 2 * pi), power=st.integers(-6, 9))
def test_neither_direction_nor_size_of_load_matters(angle, power):
    cos, sin, size = np.cos(angle), np.sin(angle), 10.0**power
    frame = fe.Frame({"A": (0, 0), "B": (L * cos, L * sin)}, {"c": fe.Member("A", "B", BAR)}, {"A": "fixed"})
    result = fe.buckling(frame, fe.Loads().nodal("B", fx=-size * cos, fy=-size * sin))
    assert result.load_factor * size == close(EULER / 4)
