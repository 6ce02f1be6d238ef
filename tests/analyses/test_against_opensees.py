"""Whole paths against OpenSeesPy."""

import numpy as np
import pytest

import frame_fe as fe
from tests.optional import optional
from tests.random_frames import random_scenario

optional("openseespy.opensees", extra="peers")

from tests.opensees_frames import Mesh, Peer, our_curve, peer_curve, softening_frame, worst_gap  # noqa: E402


def assert_same_displacements(frame, hold, push):
    """Compare every node at each event before the mechanism, where the load no longer fixes the displacements."""
    result = fe.pushover(frame, push, hold=hold)
    assert result.status == "mechanism"
    states = [state for state in result.curve_states() if 0 < state.factors[1] < (1 - 1e-4) * result.load_factor]
    peer = Peer(frame, hold, push, Mesh())
    peer.hold(50)
    theirs = peer.load([state.factors[1] for state in states], result.load_factor / 50)
    assert len(states) > 2
    for state, displacements in zip(states, theirs, strict=True):
        found, expected = (np.array([each[n] for n in frame.nodes]) for each in (state.displacements, displacements))
        assert (np.abs(found - expected).max(axis=0) < 1e-5 * np.abs(expected).max(axis=0)).all()
    return result


@pytest.mark.parametrize("seed", [1, 2, 6, 9, 10, 11, 13, 15, 16, 19, 20, 23])
def test_displacements_along_the_first_order_path(seed):
    assert_same_displacements(*random_scenario(seed, plain=True)[:3])


@pytest.mark.parametrize("seed", [1, 2, 6, 8, 9, 19])
def test_displacements_after_held_loads_that_yield_hinges(seed):
    frame, hold, push, _ = random_scenario(seed, plain=True)
    result = assert_same_displacements(frame, hold * (0.95 * fe.limit(frame, hold).load_factor), push)
    assert {("hold", "yield"), ("push", "unload")} <= {(event.stage, event.kind) for event in result.events}


@pytest.mark.parametrize(("storeys", "bays"), [(3, 3), (10, 5)])
def test_softening_with_p_delta_down_to_four_fifths_of_the_peak(storeys, bays):
    scenario = softening_frame(storeys, bays)
    ours = our_curve(scenario)
    theirs = peer_curve(scenario, ours[-1, 0], Mesh(50, column_parts=3), steps=100)
    assert ours[-1, 1] == pytest.approx(0.8 * ours[:, 1].max())
    assert worst_gap(ours, theirs, theirs[:, 0]) < 1e-3  # columns that could not bow would miss this
    assert worst_gap(our_curve(scenario, "linear"), theirs, theirs[:, 0]) > 0.05  # so P-delta matters here
