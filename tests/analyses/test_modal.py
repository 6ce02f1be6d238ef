"""Periods against closed forms and OpenSeesPy, and the patterns of lateral load."""

from math import pi, sqrt

import numpy as np
import pytest

import frame_fe as fe
from tests.optional import optional

G = 9.80665
BAR = fe.Section(EA=1e10, EI=2000)
RIGID = fe.Section(EA=1e10, EI=1e10)


def single(end, supports, section=BAR, **options):
    return fe.Frame({"A": (0, 0), "B": end}, {"m": fe.Member("A", "B", section, **options)}, supports)


def shear_building(storeys):
    return fe.grid(bays=[6], storeys=[3] * storeys, beams=RIGID, columns=BAR)


def test_a_mass_on_a_cantilever_with_shear_a_spring_and_a_rigid_end():
    section = fe.Section(EA=1e6, EI=2000, GAv=5000)
    frame = single((0, 4), {"A": {"x": True, "y": True, "rz": 9000}}, section, rigid_ends=(1, 0))
    result = fe.modal(frame, masses={"B": 5}, modes=5)
    flexibilities = (27 / 6000 + 3 / 5000 + 16 / 9000, 3 / 1e6)
    assert result.periods == pytest.approx([2 * pi * sqrt(5 * flexibility) for flexibility in flexibilities])
    assert [mode.mass_ratio for mode in result.modes] == [pytest.approx((1, 0)), pytest.approx((0, 1))]


def test_a_shear_building():
    result = fe.modal(shear_building(5), masses={"N[1-5]-*": (4, 0)}, modes=5)
    omegas = [2 * sqrt(24 * 2000 / 27 / 8) * np.sin((2 * j - 1) * pi / 22) for j in range(1, 6)]
    assert result.periods == pytest.approx([2 * pi / omega for omega in omegas], rel=1e-5)
    assert sum(mode.mass_ratio[0] for mode in result.modes) == pytest.approx(1)
    floors = [result.modes[0].displacements[f"N{i}-1"][0] for i in range(1, 6)]
    assert floors == pytest.approx(np.sin(np.arange(1, 6) * pi / 11) / np.sin(5 * pi / 11), rel=1e-4)


@pytest.mark.parametrize(
    ("supports", "roots"),
    [({"A": "pinned", "B": "pinned"}, [pi, 2 * pi, 3 * pi]), ({"A": "fixed"}, [1.8751041, 4.6940911, 7.8547574])],
)
def test_mass_left_along_a_member(supports, roots):
    result = fe.modal(single((5, 0), supports), mass_from=fe.Loads().uniform("m", fy=-2 * G), lumped=False)
    assert result.periods == pytest.approx([2 * pi * (5 / root) ** 2 * sqrt(2 / 2000) for root in roots], rel=1e-4)


def test_a_point_mass_within_a_span():
    frame, weight = single((5, 0), {"A": "pinned", "B": "pinned"}), fe.Loads().point("m", at=0.3, fy=-3 * G)
    period = 2 * pi * sqrt(3 * 1.5**2 * 3.5**2 / (3 * 2000 * 5))
    assert fe.modal(frame, mass_from=weight, lumped=False).periods[0] == pytest.approx(period, rel=1e-4)
    with pytest.raises(fe.InputError, match="lumped = false"):
        fe.modal(frame, mass_from=weight)


def test_span_loads_are_lumped_by_levers_with_a_warning_if_supports_take_much():
    weight = fe.Loads().trapezoidal("m", fy=(0, -G)).nodal("B", fx=9, fy=-G)
    result = fe.modal(single((6, 0), {"A": "fixed"}), mass_from=weight, masses={"A": 1})
    assert result.masses == {"A": pytest.approx((2, 2)), "B": pytest.approx((3, 3))}
    assert "40%" in result.warnings[0]


def test_one_mass_on_a_large_frame():
    frame = fe.grid(bays=[6] * 5, storeys=[3] * 12, beams=BAR, columns=BAR)
    moved = fe.elastic(frame, fe.Loads().nodal("N12-1", fx=1)).state.displacements["N12-1"][0]
    assert fe.modal(frame, masses={"N12-1": (7, 0)}).periods == pytest.approx([2 * pi * sqrt(7 * moved)], rel=1e-5)


@pytest.mark.parametrize("storeys", [3, 10, 20])
def test_periods_match_opensees(storeys):
    ops = optional("openseespy.opensees", extra="peers")
    beam, column = fe.Section(EA=3.6e6, EI=48_000), fe.Section(EA=4.8e6, EI=64_000)
    frame = fe.grid(bays=[6, 5, 6], storeys=[3] * storeys, beams=beam, columns=column)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    tags = {name: tag for tag, name in enumerate(frame.nodes, 1)}
    for name, (x, y) in frame.nodes.items():
        ops.node(tags[name], x, y)
        mass = 30 / G * (3 if x in (0, 17) else 5.5)
        ops.mass(tags[name], mass, mass, 0) if y else ops.fix(tags[name], 1, 1, 1)
    for tag, (start, end, section, *_) in enumerate(frame.members.values(), 1):
        ops.element("elasticBeamColumn", tag, tags[start], tags[end], section.EA, 1.0, section.EI, 1)
    expected = [2 * pi / sqrt(value) for value in ops.eigen(6)]
    ops.wipe()
    periods = fe.modal(frame, mass_from=fe.Loads().uniform("B*", fy=-30), modes=6).periods
    assert periods == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("pattern", "shape"),
    [("uniform", [1, 1]), ("triangular", [1, 2]), ("modal", [1 / sqrt(2), 1])],
)
@pytest.mark.parametrize(("direction", "sign"), [("+x", 1), ("-x", -1)])
def test_lateral_loads(pattern, shape, direction, sign):
    frame = shear_building(2)
    loads = fe.lateral_loads(frame, pattern, masses={"N[0-1]-*": 10, "N2-*": 5}, direction=direction).on(frame)
    forces = np.array(shape) * (10, 5)
    assert [2 * loads.nodal[f"N{i}-1"][0] for i in (1, 2)] == pytest.approx(sign * forces / forces.sum(), rel=1e-4)
    assert loads.resultant(frame)[0] == pytest.approx(sign)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "no mass"),
        ({"masses": {"N9-1": 1}}, "masses: no node"),
        ({"masses": {"N1-1": -1}}, "negative"),
        ({"masses": fe.Loads()}, "mass_from"),
        ({"masses": {"N0-1": 1}}, "supports"),
        ({"mass_from": fe.Loads().uniform("B*", fy=5)}, "upward"),
    ],
)
def test_bad_masses(options, message):
    with pytest.raises(fe.InputError, match=message):
        fe.modal(shear_building(1), **options)


def test_a_mechanism_has_no_period():
    with pytest.raises(fe.InputError, match="mechanism"):
        fe.modal(single((0, 4), {"A": "pinned"}), masses={"B": 1})
