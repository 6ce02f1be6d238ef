"""Backbones and displacement control."""

import numpy as np
import pytest
from pytest import approx

import frame_fe as fe
from tests.frames import beam, cantilever, chain

EI, H = 20_000.0, 3.0
ACROSS = fe.Loads().nodal("B", fx=1)


def tip(rotation, moment):
    """Return the cantilever's point on its curve."""
    return moment * H**2 / (3 * EI) + rotation * H, moment / H


def push(backbone, target=1.0, **options):
    frame = cantilever(fe.Section(EA=2e6, EI=EI, backbone=backbone))
    return fe.pushover(frame, ACROSS, control=("B", "x"), target=target, **options)


def test_every_corner_is_an_event():
    backbone = [(0, 100), (0.02, 120), (0.06, 2), (0.2, 2)]
    result = push(backbone)
    assert [event.kind for event in result.events] == ["yield", "soften", "residual", "rupture"]
    assert np.array(result.curve[1:]) == approx(np.array([tip(*corner) for corner in backbone]))
    assert (result.status, result.load_factor, result.hinges[0].status) == ("rupture", approx(40), "ruptured")


def test_a_drop_is_vertical():
    result = push([(0, 100), (0.02, 120), (0.02, 30), (0.05, 30)], target=0.1)
    before = tip(0.02, 120)
    assert np.array(result.curve[2:]) == approx(np.array([before, (before[0], 10), (0.1, 10)]))
    assert ([event.kind for event in result.events], result.status) == (["yield", "drop"], "target")


def test_snap_back_drops_to_the_same_displacement():
    result = push([(0, 100), (0.02, 120), (0.021, 30), (0.05, 30)], target=0.1)
    peak = tip(0.02, 120)[0]
    assert "snap_back" in [event.kind for event in result.events]
    assert np.array(result.curve[-2:]) == approx(np.array([(peak, 10), (0.1, 10)]))
    assert np.diff(np.array(result.curve)[:, 0]).min() > -1e-12


def test_named_ends():
    backbone = [(0, 100), (0.02, 120), (0.1, 20), (0.2, 20)]
    peak = push(backbone, target=None)
    assert (peak.status, peak.curve[-1]) == ("peak", approx(tip(0.02, 120)))
    fallen = push(backbone, stop_at=0.5)
    assert (fallen.status, fallen.curve[-1]) == ("strength_loss", approx(tip(0.068, 60)))
    shed = push(backbone, on_rupture="shed")
    assert (shed.status, shed.curve[-1]) == ("strength_loss", approx((tip(0.2, 20)[0], 0), abs=1e-9))
    held = fe.pushover(cantilever(fe.Section(EA=2e6, EI=EI, backbone=backbone)), ACROSS, hold=ACROSS * 50)
    assert (held.status, held.hold_factor) == ("collapse_under_hold", approx(0.8))


def test_each_direction_has_its_own_backbone_and_unloading_is_elastic():
    section = fe.Section(EA=2e6, EI=EI, backbone=[(0, 60), (0.1, 90)], hogging_backbone=[(0, 100), (0.1, 140)])
    result = fe.pushover(cantilever(section), -ACROSS, hold=ACROSS * 40, control=("B", "x"), target=-0.3)
    assert [event.kind for event in result.events] == ["yield", "unload", "yield", "rupture"]
    points = [(tip(0.05, 120)[0], 0), (tip(0.05, -60)[0], 60), (tip(-0.05, -90)[0], 70)]
    assert np.array(result.curve) == approx(np.array(points))


def test_a_backbone_scales_a_surfaces_moments_but_not_its_axial_limits():
    surface, backbone = [(-2000, 0), (-600, 250), (800, 0)], [(0, 1), (0.02, 1.2), (0.1, 0.3), (0.3, 0.3)]
    frame = cantilever(fe.Section(EA=2e6, EI=EI, surface=surface, backbone=backbone))
    result = fe.pushover(frame, ACROSS, hold=fe.Loads().nodal("B", fy=-1300), control=("B", "x"), target=0.5)
    assert [event.load_factor for event in result.events] == approx([125 * s / H for s in (1, 1.2, 0.3)])
    assert fe.pushover(frame, fe.Loads().nodal("B", fy=-1)).load_factor == approx(2000)


@pytest.mark.parametrize("geometry", ["linear", "p-delta"])
def test_a_pushed_span_softens_as_one_hinge(geometry):
    backbone = [(0, 100), (0.02, 120), (0.1, 20), (0.2, 20)]
    frame = beam(fe.Section(EA=2e6, EI=EI, backbone=backbone), "pinned", "roller")
    result = fe.pushover(frame, fe.Loads().uniform("AB", fy=-1), target=1, geometry=geometry)
    assert [event.load_factor for event in result.events] == approx([8 * moment / 36 for _, moment in backbone])
    assert [(hinge.at, hinge.rotation) for hinge in result.hinges] == [approx((0.5, 0.2))]


def test_limit_analysis_says_that_a_backbone_is_outside_its_theory():
    frame = cantilever(fe.Section(EA=2e6, EI=EI, backbone=[(0, 90), (0.1, 20)]))
    for result in (fe.limit(frame, ACROSS), fe.interaction(frame, ACROSS, fe.Loads().nodal("B", mz=-1))):
        assert "outside limit theory" in result.warnings[0]


def test_a_target_or_control_that_cannot_be_meant_is_refused():
    backbone = [(0, 100), (1, 100)]
    with pytest.raises(fe.InputError, match="the push moves the other way"):
        push(backbone, target=-0.1)
    with pytest.raises(fe.InputError, match="node A is held in x"):
        fe.pushover(cantilever(fe.Section(EA=2e6, EI=EI, Mp=1)), ACROSS, control=("A", "x"))
    assert "nothing was pushed" in push(backbone, target=0.001, hold=10 * ACROSS).warnings[0]


def test_the_mechanism_at_a_drop_is_the_one_that_led_to_it():
    frame = beam(fe.Section(EA=2e6, EI=EI, backbone=[(0, 100), (0.02, 110), (0.02, 20), (0.05, 20)]))
    result = fe.pushover(frame, fe.Loads().point("AB", at=0.5, fy=-1))
    assert (result.status, result.mechanism.description) == ("peak", "beam AB falls")


@pytest.mark.parametrize("method", ["staged", "retro"])
def test_a_beam_that_stands_after_a_drop_is_no_collapse(method):
    ends = [(0, 100), (0.002, 100), (0.002, 0.1), (1, 0.1)]
    section = fe.Section(EA=2e6, EI=EI, backbone=[(0, 400), (1, 400)], hogging_backbone=ends)
    frame = chain({"A": (0, 3), "B": (3, 3), "C": (6, 3)}, section, {"A": "fixed", "C": "fixed"}).with_parts(
        nodes={"G": (3, 0)}, members={"column": fe.Member("G", "B", section)}, supports={"G": "fixed"}
    )
    result = fe.damage(frame, fe.Loads().uniform(["AB", "BC"], fy=-60), remove="column", method=method)
    assert (result.verdict, result.reserve_factor) == ("stable", approx(8 * 400.1 / 36 / 60, rel=1e-4))


def test_a_ruptured_end_leaves_the_span_its_strength():
    section = fe.Section(EA=2e6, EI=EI, backbone=[(0, 400), (1, 400)], hogging_backbone=[(0, 100), (0.002, 100)])
    load = fe.Loads().uniform("AB", fy=-1)
    result = fe.pushover(beam(section), load, hold=60 * load, on_rupture="shed")
    assert (result.status, result.load_factor) == ("mechanism", approx(8 * 400 / 36 - 60, rel=1e-4))


def test_a_crushed_column_does_not_turn():
    frame = cantilever(fe.Section(EA=2e6, EI=EI, surface=[(-2000, 0), (-600, 250), (800, 0)]))
    result = fe.pushover(frame, fe.Loads().nodal("B", fy=-1), control=("B", "y"), target=-0.02)
    assert (result.state.displacements["B"], result.mechanism.description) == (
        approx((0, -0.02, 0)),
        "column AB crushes",
    )


def test_thirty_stations_of_one_member_harden_together():
    """A simple beam, so the peak is where the moment under the middle loads reaches the top of the backbone."""
    frame = beam(fe.Section(EA=2e6, EI=EI, backbone=[(0, 100), (0.02, 125), (0.06, 20)]), "pinned", "roller", 8.0)
    loads = sum(fe.Loads().point("AB", at=(i + 0.5) / 30, fy=-8 / 30) for i in range(30))
    assert fe.pushover(frame, loads).load_factor == approx(125 / 8)
