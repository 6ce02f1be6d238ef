"""P-delta and large displacements against closed forms. Every member is left whole."""

from math import cos, hypot, pi, sqrt, tan

import numpy as np
import pytest
from pytest import approx

import frame_fe as fe
from tests.frames import beam, cantilever, chain, floor_loads, regular_frame
from tests.proofs import force_unbalance, unbalance
from tests.random_frames import random_scenario
from tests.worked_frames import held_beam, propped_column, two_bars

EI, L = 20_000.0, 3.0
ELASTIC = fe.Section(EA=1e9, EI=EI)
EULER = pi**2 * EI / L**2
DOWN, ACROSS = fe.Loads().nodal("B", fy=-1), fe.Loads().nodal("B", fx=1)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_cantilever(share):
    load = share * EULER / 4
    state = fe.elastic(cantilever(ELASTIC), load * DOWN + ACROSS, geometry="p-delta").state
    k = sqrt(load / EI)
    assert state.reactions["A"] == approx((-1, load, tan(k * L) / k), rel=1e-3)
    assert (state.end_forces["AB"].M[0], state.end_forces["AB"].V[0]) == approx((-state.reactions["A"][2], 1))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("upright", [True, False])
def test_pinned_column(share, upright):
    points, held = ({"A": (0, 0), "B": (0, L)}, ["x"]) if upright else ({"A": (0, 0), "B": (L, 0)}, ["y"])
    frame, thrust = (
        chain(points, fe.Section(EA=1e9, EI=EI, Mp=100), {"A": "pinned", "B": held}),
        DOWN if upright else -ACROSS,
    )
    moments = fe.Loads().nodal("A", mz=-1).nodal("B", mz=1)
    secant = 1 / cos(pi / 2 * sqrt(share))
    state = fe.elastic(frame, share * EULER * thrust + moments, geometry="p-delta").state
    assert state.at("AB", 0.5).M == approx(secant, rel=2e-3)
    result = fe.pushover(frame, moments, hold=share * EULER * thrust, geometry="p-delta")
    assert (result.load_factor, result.hinges[0].at) == approx((100 / secant, 0.5), rel=2e-3)


@pytest.mark.parametrize(("head", "share"), [(None, 0.25), (["x"], 2.0457), (["x", "rz"], 4)])
def test_a_straight_column_buckles(head, share):
    frame = cantilever(ELASTIC).with_parts(supports={"B": head or []})
    result = fe.pushover(frame, DOWN, geometry="p-delta")
    assert (result.status, result.load_factor) == ("instability", approx(share * EULER, rel=1e-3))
    held = fe.pushover(frame, ACROSS, hold=2 * share * EULER * DOWN, geometry="p-delta")
    assert (held.status, held.hold_factor) == ("collapse_under_hold", approx(0.5, rel=1e-3))


def test_propped_steel_column():
    first_order = fe.pushover(*propped_column())
    assert [event.load_factor for event in first_order.events] == approx([259.5, 330.8], rel=5e-3)
    assert fe.pushover(*propped_column(), geometry="p-delta").load_factor < first_order.load_factor


@pytest.mark.parametrize("arms", [(0, 0), (0.4, 0.6)])
def test_a_yielded_cantilever_falls_at_p_over_l(arms):
    frame = cantilever(fe.Section(EA=1e9, EI=EI, Mp=100), rigid_ends=arms)
    result = fe.pushover(frame, ACROSS, hold=200 * DOWN, control=("B", "x"), target=0.3, geometry="p-delta")
    assert (result.status, result.curve[-1]) == ("target", approx((0.3, (100 - 200 * 0.3) / (L - arms[0]))))


def test_out_of_plumb_leans_the_gravity_load():
    frame = cantilever(ELASTIC).with_parts(out_of_plumb=0.005)
    k = sqrt(2000 / EI)
    assert fe.elastic(frame, 2000 * DOWN, geometry="p-delta").state.reactions["A"][2] == approx(
        10 * tan(k * L) / k, rel=1e-3
    )


def test_p_delta_counts_no_catenary():
    frame, load = beam(fe.Section(EA=2e6, EI=EI, Mp=100)), fe.Loads().uniform("AB", fy=-1)
    result = fe.pushover(frame, load, geometry="p-delta")
    assert (result.status, result.load_factor) == ("mechanism", approx(1600 / 36))


def test_reactions_balance_at_each_event_and_diagrams_agree():
    loads = {"hold": fe.Loads().uniform("B*", fy=-30).nodal("N[1-3]-*", fy=-300), "geometry": "p-delta"}
    result = fe.pushover(regular_frame(3, 2), floor_loads(3), control=("N3-1", "x"), target=0.4, **loads)
    assert (result.status, result.curve[-1][1] < 0.9 * result.load_factor) == ("target", True)
    for state in result.states():
        assert max(force_unbalance(state), unbalance(state, members=False)) < 1e-8


def test_two_bars():
    frame, push = two_bars()
    result = fe.pushover(frame, push, control=("B", "y"), target=-2.0, geometry="large")
    assert result.status == "target"
    for sag, load in result.curve[1:]:
        length = hypot(4, sag)
        assert load == approx(2 * 1e4 * (length - 4) * -sag / (4 * length), rel=1e-6)
    held = fe.elastic(frame, push * result.load_factor, geometry="large")
    assert held.state.displacements["B"][1] == approx(-2)


def test_a_held_beam_turns_into_a_tie():
    frame, push, depth, first_order = held_beam()
    result = fe.pushover(frame, push, target=2 * depth, geometry="large")
    sag, load = np.array(result.curve).T
    for ratio in np.linspace(0.05, 2, 40):
        expected = 1 + ratio**2 if ratio < 1 else 2 * ratio
        assert np.interp(ratio * depth, sag, load) / first_order == approx(expected, rel=0.03)


def test_a_cantilever_rolls_into_an_arc():
    state = fe.elastic(beam(ELASTIC, second=None, length=L), fe.Loads().nodal("B", mz=EI / L), geometry="large").state
    assert state.displacements["B"] == approx((L * (np.sin(1) - 1), L * (1 - cos(1)), 1), rel=1e-4)


def test_shear_deformation_lowers_the_critical_load_as_engesser_says():
    frame = cantilever(fe.Section(EA=1e9, EI=EI, GAv=10_000))
    critical = 1 / (4 / EULER + 1 / 10_000)
    assert fe.pushover(frame, DOWN, geometry="p-delta").load_factor == approx(critical, rel=5e-3)


def test_a_column_under_its_own_weight():
    result = fe.pushover(cantilever(ELASTIC), fe.Loads().uniform("AB", fy=-1), geometry="p-delta")
    assert result.load_factor == approx(7.837 * EI / L**3, rel=2e-3)


def test_a_rigid_bar_on_a_spring():
    frame = cantilever(fe.Section(EA=1e9, EI=1e9)).with_parts(supports={"A": {"x": True, "y": True, "rz": 300}})
    assert fe.pushover(frame, DOWN, geometry="p-delta").load_factor == approx(300 / L, rel=1e-4)


def test_the_search_for_a_peak_ends_on_a_beam_whose_thrust_hovers_about_zero():
    loads = fe.Loads().uniform("B*", fy=-5).point("B1-1", at=0.6, fx=3, fy=-9)
    first, second = (fe.damage(regular_frame(2, 2), loads, remove="C1-2", geometry=g) for g in ("linear", "p-delta"))
    assert second.reserve_factor == approx(first.reserve_factor, rel=0.02)


def test_a_buckled_brace_holds_its_euler_load():
    brace = fe.Member("N0-2", "N1-1", fe.Section(EA=3e5, EI=500, Np=(400, 200)), release="both")
    frame = fe.grid(bays=[4], storeys=[3], beams=ELASTIC, columns=ELASTIC).with_parts(members={"D": brace})
    result = fe.pushover(frame, fe.Loads().nodal("N1-1", fx=1), control=("N1-1", "x"), target=0.05, geometry="p-delta")
    assert (result.status, result.state.end_forces["D"].N[0]) == ("target", approx(-(pi**2) * 500 / 25))


def test_a_frame_that_buckles_on_losing_a_column_collapses():
    loads = fe.Loads().nodal("N1-*", fy=-2000).nodal(["N1-1", "N1-3"], fy=-45_000)
    result = fe.damage(regular_frame(1, 2, 5000, 5000), loads, remove="C1-2", geometry="p-delta")
    assert (result.verdict, result.status) == ("collapse", "instability")


@pytest.mark.parametrize(("seed", "uniform", "column"), [(13, False, "C3-2"), (318, True, "C2-2"), (76, True, "C2-2")])
def test_a_beam_that_hovers_between_thrust_and_tension_gains_no_strength(seed, uniform, column):
    """Beams fall in these frames. With no catenary counted, P-delta can only take from the first-order reserve."""
    frame, hold, push, _ = random_scenario(seed, uniform=uniform)
    first, second = (fe.damage(frame, hold or push, remove=column, geometry=each) for each in ("linear", "p-delta"))
    assert 0.9 * first.reserve_factor < second.reserve_factor < first.reserve_factor


def test_an_element_that_folds_at_three_hinges_ends_its_run():
    frame, hold, push, _ = random_scenario(432, uniform=True)
    steps = []
    result = fe.pushover(frame, push, hold=hold, geometry="p-delta", progress=steps.append)
    assert (result.status, steps) == ("mechanism", [])


def test_a_step_that_goes_back_for_an_event_still_gets_somewhere():
    frame, hold, push, _ = random_scenario(158, uniform=True)
    assert fe.pushover(frame, push, hold=hold, geometry="large").status == "peak"


@pytest.mark.parametrize(("storeys", "bays", "column"), [(2, 2, "C1-2"), (4, 2, "C1-2"), (3, 4, "C1-3")])
def test_the_beams_on_both_sides_of_a_lost_column_may_go_slack(storeys, bays, column):
    result = fe.damage(
        regular_frame(storeys, bays), fe.Loads().uniform("B*", fy=-13), remove=column, geometry="p-delta"
    )
    assert result.verdict == "stable"
    assert 0.98 * 150 / 117 < result.reserve_factor <= 150 / 117  # the beam mechanism's first-order factor
