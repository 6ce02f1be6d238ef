"""Small first-order frames on which other programs have gone wrong."""

import pickle
from math import sqrt

import numpy as np
import pytest
from pytest import approx

import frame_fe as fe
import section_lib as sl
from section_lib.units import MPa, mm
from tests.frames import beam, cantilever, chain, regular_frame, textbook_portal, unloading_portal
from tests.proofs import unbalance

STEEL = fe.Section(EA=2e6, EI=20_000, Mp=100)
ELASTIC = fe.Section(EA=2e6, EI=20_000)
UNIFORM = fe.Loads().uniform("*", fy=-1)


def collapse(frame, push, **options):
    """Return the pushover, once limit analysis has agreed with it."""
    result, bound = fe.pushover(frame, push, **options), fe.limit(frame, push, **options)
    assert (result.status, result.load_factor or 0) == (bound.status, approx(bound.load_factor or 0, rel=1e-5))
    return result


def test_propped_cantilever_needs_no_subdivision():
    result = collapse(beam(STEEL, "fixed", "roller"), UNIFORM)
    assert result.load_factor == approx((6 + 4 * sqrt(2)) * 100 / 36, rel=1e-10)
    assert [hinge.at for hinge in result.hinges] == approx([0, 2 - sqrt(2)], abs=1e-6)
    assert result.mechanism.description == "beam AB falls"


def test_a_span_hinge_travels_and_stays_one_hinge():
    """The span yields first, at 3/8 from the prop, and moves to where the limit theorems put it."""
    result = collapse(beam(fe.Section(EA=2e6, EI=20_000, Mp=(100, 400)), "roller", "fixed"), UNIFORM)
    assert [(event.kind, event.at) for event in result.events] == [("yield", approx(3 / 8)), ("yield", 1)]
    assert result.load_factor == approx(2 * 100 * (1 + sqrt(5)) ** 2 / 36, rel=1e-5)
    assert result.hinges[0].at == approx(1 / (1 + sqrt(5)), abs=2e-3)
    assert result.certificate.lower <= 2 * 100 * (1 + sqrt(5)) ** 2 / 36 <= result.certificate.upper


@pytest.mark.parametrize("analyse", [fe.elastic, fe.pushover, fe.limit])
@pytest.mark.parametrize("axial", [2e6, 1e12])
def test_mechanisms_are_refused_by_name(analyse, axial):
    section, points = fe.Section(EA=axial, EI=20_000, Mp=100), {"A": (0, 0), "B": (3, 0), "C": (6, 0)}
    members = {"AB": fe.Member("A", "B", section, release="end"), "BC": fe.Member("B", "C", section)}
    with pytest.raises(fe.InputError, match="node B moves freely in y"):
        analyse(fe.Frame(points, members, {"A": "pinned", "C": "roller"}), UNIFORM)
    with pytest.raises(fe.InputError, match="nodes A and B move freely"):
        analyse(beam(section, None, None), UNIFORM)
    with pytest.raises(fe.InputError, match=r"nodes A, B and C slide together in x\. Hold one of them in x"):
        analyse(chain(points, section, dict.fromkeys(points, "roller")), UNIFORM)
    with pytest.raises(fe.InputError, match=r"folds? at"):
        analyse(beam(section, "pinned", "roller", pins=[0.5]), UNIFORM)


def test_a_joint_that_only_spins_is_no_mechanism():
    points = {"A": (0, 0), "B": (0, 4), "C": (4, 4), "D": (8, 4), "E": (8, 0)}
    arch = chain(points, STEEL, {"A": "pinned", "E": "pinned"}).with_parts(
        members={"BC": fe.Member("B", "C", STEEL, release="end"), "CD": fe.Member("C", "D", STEEL, release="start")}
    )
    crown = fe.Loads().nodal("C", fy=-1)
    assert fe.elastic(arch, 10 * crown).state.reactions["A"] == approx((5, 5, 0))
    assert collapse(arch, crown).load_factor == approx(50)
    with pytest.raises(fe.InputError, match="Node C carries a moment"):
        fe.elastic(arch, fe.Loads().nodal("C", mz=1))


def test_a_pin_jointed_truss_reaches_its_axial_strength():
    bar = fe.Section(EA=1e5, EI=1, Np=(200, 50))
    members = {a + b: fe.Member(a, b, bar, release="both") for a, b in ("AB", "BC", "AC")}
    truss = fe.Frame({"A": (0, 0), "B": (4, 3), "C": (8, 0)}, members, {"A": "pinned", "C": "roller"})
    result = collapse(truss, fe.Loads().nodal("B", fy=-1))
    assert result.load_factor == approx(2 * 50 * 3 / 5)
    assert "crush" in result.mechanism.description
    assert collapse(truss, fe.Loads().nodal("B", fy=1)).load_factor == approx(50 * 2 * 3 / 4)


def test_hinges_that_form_together_are_no_false_collapse():
    portal = fe.grid(bays=[6], storeys=[3], beams=STEEL, columns=STEEL)
    sway = collapse(portal, fe.Loads().nodal("N1-*", fx=0.5))
    assert (sway.load_factor, len(sway.hinges)) == (approx(400 / 3), 4)
    assert sway.mechanism.description == "sway of storey 1"
    assert collapse(portal, fe.Loads().uniform("B1-1", fy=-1)).load_factor == approx(1600 / 36, rel=1e-9)


def test_distance_to_yield_uses_signs():
    section, tip = fe.Section(EA=2e6, EI=20_000, Mp=(40, 100)), fe.Loads().nodal("B", fy=1)
    assert collapse(beam(section, second=None), tip, hold=tip * -15).load_factor == approx(15 + 40 / 6)
    assert collapse(beam(section, second=None, flip=True), tip, hold=tip * -5).load_factor == approx(5 + 100 / 6)


def test_a_hinge_closes_keeps_its_rotation_and_yields_the_other_way():
    beams, columns = fe.Section(EA=1e8, EI=20_000, Mp=(400, 50)), fe.Section(EA=1e8, EI=80_000, Mp=900)
    frame = fe.grid(bays=[8], storeys=[4], beams=beams, columns=columns)
    result = collapse(frame, fe.Loads().nodal("N1-1", fx=1), hold=fe.Loads().uniform("B1-1", fy=-12))
    windward = [i for i, event in enumerate(result.events) if (event.member, event.at) == ("B1-1", 0)]
    assert [result.events[i].kind for i in windward] == ["yield", "unload", "yield"]
    order = result.events[windward[0]].hinge
    closed, again = (result.state_at(i).hinges[order - 1] for i in windward[1:])
    assert closed.rotation == approx(again.rotation)
    assert closed.rotation < 0
    assert (closed.M, again.M) == approx((-50, 400))


@pytest.mark.parametrize("releases", [("end", None), (None, "start"), ("end", "start")])
def test_a_central_pin_belongs_to_either_member(releases):
    members = {a + b: fe.Member(a, b, ELASTIC, release=r) for (a, b), r in zip(("AB", "BC"), releases, strict=True)}
    frame = fe.Frame({"A": (0, 0), "B": (3, 0), "C": (6, 0)}, members, {"A": "fixed", "C": "fixed"})
    forces = fe.elastic(frame, UNIFORM).state.end_forces
    assert (*forces["AB"].M, *forces["BC"].M) == approx((-4.5, 0, 0, -4.5), abs=1e-9)


def test_a_fibre_column_follows_its_axial_force_and_crushes():
    fibres = sl.rectangle(
        b=400 * mm,
        h=400 * mm,
        concrete=sl.ParabolaRectangle(fc=20 * MPa),
        steel=sl.ElasticPlastic(fy=400 * MPa),
        bars=[sl.Layer(depth=depth * mm, area=1000 * mm**2) for depth in (50, 350)],
    )
    down, across = fe.Loads().nodal("B", fy=-1), fe.Loads().nodal("B", fx=1)
    for load in (0, 1200, 3000):
        moment = 3 * collapse(cantilever(fibres), across, hold=load * down).load_factor
        assert moment == approx(fibres.strength(load).sagging, rel=0.015)
    crushed = collapse(cantilever(fibres), down)
    assert crushed.load_factor == approx(20e3 * (0.16 - 0.002) + 400e3 * 0.002, rel=2e-3)


def test_p_m_hinges_flow_along_the_normal():
    section = fe.Section(EA=2e6, EI=20_000, surface=[(-2000, 0), (-600, 250), (800, 0)])
    loads = {"hold": fe.Loads().nodal("B", fy=-100), "control": ("B", "x"), "target": 0.1}
    (hinge,) = fe.pushover(cantilever(section), fe.Loads().nodal("B", fx=1), **loads).hinges
    assert (hinge.M, hinge.elongation / -hinge.rotation) == approx((-250 * 900 / 1400, 250 / 1400))


def test_a_curtailed_zone_governs_after_column_loss():
    support, span = fe.Section(EA=3.6e6, EI=48e3, Mp=(60, 200)), fe.Section(EA=3.6e6, EI=48e3, Mp=200)
    zones = fe.Zones([(0.25, support), (0.75, span), (1, support)])
    frame = fe.grid(bays=[6, 6], storeys=[3], beams=zones, columns=fe.Section(EA=5e6, EI=64e3, Mp=500))
    result = fe.damage(frame, fe.Loads().nodal("N1-2", fy=-100), remove="C1-2")
    # Sagging hinges at the inner ends of the weak zones, 1.5 from the lost column, would need 2 (60 + 200) / 4.5.
    assert result.reserve_factor == approx(2 * (60 + 200) / 6 / 100)
    assert result.verdict == "collapse"


def test_elastic_analysis_flags_overstress():
    result = fe.elastic(beam(STEEL), UNIFORM * (2 * 1600 / 36))
    assert (result.status, result.overstressed, result.passed) == ("overstressed", ("AB",), False)
    assert result.utilisation == approx(8 / 3)


def test_a_frame_that_cannot_collapse_says_so():
    sloping = chain({"A": (0, 0), "B": (3, 4)}, STEEL, {"A": "fixed"})
    for frame, push in ((beam(ELASTIC), UNIFORM), (sloping, fe.Loads().nodal("B", fx=-3, fy=-4))):
        result = collapse(frame, push)
        assert (result.status, result.load_factor, result.mechanism) == ("unbounded", None, None)
        assert "axial" in result.unchecked


def test_held_loads_that_collapse_the_frame_are_a_result():
    result = collapse(beam(STEEL), UNIFORM * -1, hold=UNIFORM * (1600 / 36 / 0.8))
    assert (result.status, result.load_factor, result.curve) == ("collapse_under_hold", None, ())
    assert (result.hold_factor, result.certificate.lower, result.certificate.upper) == approx([0.8] * 3)
    assert result.mechanism.kind == "beam"


@pytest.mark.parametrize(
    ("places", "factor"), [((0.5, 0.5 + 1e-13), 200 / 3), ((0.5, 0.5 + 1e-8), 200 / 3), ((1e-12, 0.5), 400 / 3)]
)
def test_point_loads_are_counted_once(places, factor):
    loads = sum(fe.Loads().point("AB", at=at, fy=-1) for at in places)
    assert sum(r[1] for r in fe.elastic(beam(STEEL), loads).state.reactions.values()) == approx(2)
    result = collapse(beam(STEEL), loads)
    assert (result.load_factor, len(result.hinges)) == (approx(factor), 3)
    assert collapse(beam(STEEL, second=None), fe.Loads().point("AB", at=1, fy=-1)).load_factor == approx(100 / 6)


@pytest.mark.parametrize("method", ["staged", "retro"])
def test_a_lost_column_takes_its_own_loads_and_base_with_it(method):
    loads = fe.Loads().uniform("B*", fy=-13).uniform("C1-2", fx=2, fy=-4).nodal("N0-2", fy=-7)
    result = fe.damage(regular_frame(3, 3), loads, remove="C1-2", method=method)
    assert (result.lost_nodes, result.dropped_load[:2]) == (("N0-2",), approx((6, -19)))
    assert result.reserve_factor == approx(150 / 117, rel=1e-5)
    assert np.sum(list(result.state.reactions.values()), axis=0)[:2] == approx((0, 13 * 54), abs=1e-7)
    assert max(map(unbalance, result.states())) < 1e-9


def test_double_span_after_losing_its_middle_column():
    points = {"A": (0, 3), "B": (6, 3), "C": (12, 3)}
    frame = chain(points, STEEL, {"A": "fixed", "C": "fixed"}).with_parts(
        nodes={"G": (6, 0)}, members={"column": fe.Member("G", "B", STEEL)}, supports={"G": "fixed"}
    )
    staged, retro = (
        fe.damage(frame, fe.Loads().nodal("B", fy=-50), remove="column", method=m) for m in ("staged", "retro")
    )
    assert (staged.verdict, staged.reserve_factor) == ("elastic", approx(4 * 100 / 6 / 50))
    assert staged.state.displacements["B"] == approx((0, -50 * 12**3 / 192 / 20_000, 0))
    assert staged.state.end_forces["AB"].M == approx(retro.state.end_forces["AB"].M)


@pytest.mark.parametrize(
    "harm", [{"remove": "C1-2"}, {"rupture": [("B1-1", 0.3), ("B2-2", 0)]}, {"weaken": {"B1-*": 0.4, "C1-1": 0.5}}]
)
@pytest.mark.parametrize("geometry", ["linear", "p-delta", "large"])
def test_staged_and_retro_agree_while_elastic(harm, geometry):
    frame, loads = regular_frame(2, 2), fe.Loads().uniform("B*", fy=-5).point("B1-1", at=0.6, fx=3, fy=-9)
    staged, retro = (fe.damage(frame, loads, method=m, geometry=geometry, **harm).state for m in ("staged", "retro"))
    for name, forces in retro.end_forces.items():
        assert staged.end_forces[name].M == approx(forces.M, abs=1e-8 if geometry == "linear" else 0.05)


def test_floating_parts_are_named():
    result = fe.damage(regular_frame(2, 1), fe.Loads().uniform("B*", fy=-1), remove="C2-*")
    assert (result.verdict, result.reserve_factor, result.floating) == ("collapse", 0, ("B2-1",))
    assert result.mechanism.description == "B2-1 is left floating"
    pinned = fe.damage(cantilever(STEEL), fe.Loads().nodal("B", fx=1), rupture=[("AB", 0)])
    assert (pinned.verdict, pinned.status, pinned.reserve_factor) == ("collapse", "unstable", 0)


def test_models_and_results_are_immutable_and_can_be_pickled():
    frame, hold, push = unloading_portal()
    result = fe.pushover(frame, push, hold=hold)
    for mapping in (frame.nodes, frame.members, result.state.displacements):
        with pytest.raises(TypeError):
            mapping["new"] = None
    for owner, name in ((frame, "nodes"), (result, "load_factor"), (result, "curve"), (STEEL, "Mp")):
        with pytest.raises(AttributeError):
            setattr(owner, name, None)
    assert pickle.loads(pickle.dumps(result)).state_at(3).hinges == result.state_at(3).hinges


@pytest.mark.parametrize("axial", [1e8, 1e9, 1e10, 1e11, 1e12, 1e13])
def test_axially_rigid_members_lose_no_hinge_and_no_collapse(axial):
    portal, h, v = textbook_portal()
    frame = chain(portal.nodes, fe.Section(EA=axial, EI=10_000, Mp=100), portal.supports)
    result = fe.pushover(frame, h + v)
    assert (result.load_factor, len(result.events)) == (approx(50, rel=1e-9), 4)
    assert fe.damage(frame, 35 * (h + v), rupture=[("CD", 1)]).verdict == "collapse"


def test_a_mechanism_that_leaves_the_control_node_still_ends_the_run():
    frame = fe.grid(bays=[6], storeys=[3], beams=STEEL, columns=fe.Section(EA=2e6, EI=20_000, Mp=500))
    result = fe.pushover(frame, fe.Loads().uniform("B1-1", fy=-1), control=("N1-1", "y"), target=-0.5)
    assert (result.status, result.load_factor) == ("mechanism", approx(1600 / 36, rel=1e-6))


def test_a_hinge_that_the_damage_relieves_is_closed():
    """The arm's 75 kN m carries 37.5 over to the base, which yields at 30. Without the arm it is left at 30 - 37.5."""
    weak, strong = (fe.Section(EA=3.6e6, EI=48_000, Mp=strength) for strength in (30, 900))
    members = {"span": fe.Member("A", "B", fe.Zones([(0.1, weak), (1, strong)])), "arm": fe.Member("B", "C", strong)}
    frame = fe.Frame({"A": (0, 0), "B": (6, 0), "C": (9, 0)}, members, {"A": "fixed", "B": "roller"})
    result = fe.damage(frame, fe.Loads().nodal("C", fy=-25).point("span", at=0.5, fy=-1), remove="arm")
    assert [(event.kind, event.stage) for event in result.events] == [("yield", "hold"), ("unload", "damage")]
    assert [(hinge.status, hinge.M) for hinge in result.hinges] == [("closed", approx(-7.5))]
