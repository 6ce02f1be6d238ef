"""One member against closed forms: loads, zones, rigid ends, shear, springs and settlement."""

import numpy as np
import pytest
from pytest import approx

import frame_fe as fe
from tests.frames import beam, cantilever, chain
from tests.proofs import unbalance

EA, EI, L = 2e6, 20_000.0, 6.0
SECTION = fe.Section(EA=EA, EI=EI, Mp=100, weight=2.5)
TIP = fe.Loads().nodal("B", fy=-1)


@pytest.mark.parametrize("backwards", [False, True])
def test_forces_and_deflection_anywhere(backwards):
    points = {"A": (L, 0), "B": (0, 0)} if backwards else {"A": (0, 0), "B": (L, 0)}
    state = fe.elastic(chain(points, SECTION, {"A": "pinned", "B": "roller"}), fe.Loads().self_weight() * 4).state
    for at in (0, 0.2, 0.5, 0.93, 1):
        x, station = L * (1 - at if backwards else at), state.at("AB", at)
        assert (station.M, station.V) == approx((10 * x * (L - x) / 2, 10 * (L / 2 - x)), abs=1e-9)
        assert station.deflection == approx(-10 * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI), abs=1e-14)
    diagram = state.diagram("AB")
    assert (diagram.at[0], diagram.x[0], diagram.M.max()) == approx((0, points["A"][0], 45))


@pytest.mark.parametrize("points", [{"A": (0, 0), "B": (0, 3)}, {"B": (0, 3), "A": (0, 0)}])
def test_a_columns_top_faces_left(points):
    frame = chain(points, fe.Section(EA=EA, EI=EI, Mp=(30, 90)), {"A": "fixed"})
    (name,) = frame.members
    base = fe.elastic(frame, fe.Loads().nodal("B", fx=1, fy=-5)).state.at(name, name.index("A"))
    assert (base.N, base.V, base.M) == approx((-5, 1, -3))
    assert fe.pushover(frame, fe.Loads().nodal("B", fx=1)).load_factor == approx(30)


def test_triangular_and_partial_loads():
    triangle = fe.Loads().trapezoidal("AB", fy=(0, -1))
    assert fe.elastic(beam(SECTION), triangle).state.end_forces["AB"].M == approx((-(L**2) / 30, -(L**2) / 20))
    result = fe.pushover(beam(SECTION, "pinned", "roller"), triangle)
    assert (result.load_factor, result.hinges[0].at) == approx((100 * 9 * 3**0.5 / L**2, 3**-0.5))
    half = fe.elastic(beam(SECTION), fe.Loads().uniform("AB", fy=-1, over=(0, 0.5))).state
    assert half.end_forces["AB"].M == approx((-11 * L**2 / 192, -5 * L**2 / 192))


def test_axial_load_along_a_column():
    state = fe.elastic(cantilever(SECTION), fe.Loads().self_weight().point("AB", at=0.5, fy=-4)).state
    assert [state.at("AB", at).N for at in (0, 0.25, 0.75, 1)] == approx([-11.5, -9.625, -1.875, 0], abs=1e-9)
    assert state.at("AB", 0.5).uy == approx(-(11.5 + 7.75) / 2 * 1.5 / EA)


def test_zones_change_stiffness_and_strength():
    frame = beam(fe.Zones([(0.5, fe.Section(EA=EA, EI=2 * EI, Mp=300)), (1, SECTION)]), second=None)
    assert fe.elastic(frame, TIP).state.displacements["B"][1] == approx(-(7 / 2 + 1) * L**3 / (24 * EI))
    result = fe.pushover(frame, TIP)
    assert (result.load_factor, result.hinges[0].at) == approx((100 / 3, 0.5))


def test_rigid_ends_shorten_the_span():
    frame, load = beam(SECTION, rigid_ends=(0.5, 1.0)), fe.Loads().uniform("AB", fy=-1)
    state = fe.elastic(frame, load).state
    assert state.at("AB", 0.5 / L).M == approx(-(4.5**2) / 12)
    assert state.reactions["A"] == approx((0, 2.75, 4.5**2 / 12 + 2.25 * 0.5 + 0.125))
    assert unbalance(state) < 1e-12
    result = fe.pushover(frame, load)
    assert result.load_factor == approx(1600 / 4.5**2)
    assert sorted(hinge.at for hinge in result.hinges) == approx([0.5 / L, 2.75 / L, 5 / L])


def test_shear_deformation_and_shear_strength():
    deep = fe.Section(EA=EA, EI=EI, GAv=5000, Mp=100, Vp=12)
    state = fe.elastic(beam(deep, "pinned", "roller"), fe.Loads().point("AB", at=0.5, fy=-1)).state
    assert state.at("AB", 0.5).uy == approx(-(L**3) / (48 * EI) - L / (4 * 5000))
    for analyse in (fe.pushover, fe.limit):
        result = analyse(beam(deep, "pinned", "roller"), fe.Loads().point("AB", at=0.25, fy=-1))
        assert (result.load_factor, result.mechanism.hinges[0].mode) == (approx(16), "shear")


def test_springs():
    frame = beam(SECTION, {"x": True, "y": 500, "rz": 8000}, None)
    state = fe.elastic(frame, TIP).state
    assert state.displacements["B"][1] == approx(-(L**3) / (3 * EI) - 1 / 500 - L**2 / 8000)
    assert state.reactions["A"] == approx((0, 1, L))
    assert fe.pushover(frame, TIP).load_factor == approx(fe.limit(frame, TIP).load_factor) == approx(100 / L)


def test_settlement_stresses_a_frame_but_leaves_its_collapse_load():
    sink = fe.Loads().settlement("B", uy=-0.01)
    state = fe.elastic(beam(SECTION), sink).state
    assert state.end_forces["AB"].M == approx((-6 * EI * 0.01 / L**2, 6 * EI * 0.01 / L**2))
    assert state.at("AB", 0.5).uy == approx(-0.005)
    sprung = fe.elastic(beam(SECTION, "fixed", {"y": 500}), sink).state
    assert sprung.reactions["B"][1] == approx(-0.01 / (1 / 500 + L**3 / (3 * EI)))
    result = fe.pushover(beam(SECTION), fe.Loads().uniform("AB", fy=-1), hold=sink * 10)
    assert (result.events[0].stage, result.load_factor) == ("hold", approx(1600 / L**2, rel=1e-5))


def test_shape_is_kinked_by_the_plastic_rotation():
    load = fe.Loads().point("AB", at=0.5, fy=-1)
    result = fe.pushover(beam(SECTION, "pinned", "roller"), load, target=0.1)
    elastic = 400 / L * L**3 / (48 * EI)
    assert np.array(result.curve) == approx(np.array([(0, 0), (elastic, 400 / L), (0.1, 400 / L)]))
    assert result.hinges[0].rotation == approx(4 * (0.1 - elastic) / L)
    assert result.state.at("AB", 0.25).uy == approx(-elastic * 11 / 16 - (0.1 - elastic) / 2)
    assert (result.status, result.certificate.lower) == ("target", approx(400 / L))
