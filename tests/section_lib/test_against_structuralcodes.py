"""Strength, moment-curvature and P-M-M within 0.5 % of an independent program, on the same laws."""

from math import atan2, hypot

import numpy as np
import pytest

import section_lib as sl
from section_lib.units import MPa
from tests.optional import optional
from tests.section_lib.samples import column, ell, tee

optional("structuralcodes", extra="peers")
from tests.section_lib.peers import in_structuralcodes  # noqa: E402

TOLERANCE = 0.005


@pytest.fixture(params=[column, tee, ell], scope="module")
def pair(request):
    ours = request.param(concrete=sl.ParabolaRectangle.ec2(fck=30 * MPa), displace_concrete=False)
    return ours, in_structuralcodes(ours)


def as_load(n, m_y, m_z):
    """Return our compression, Mx and My. The peer's m_y stretches the top."""
    return {"compression": -n / 1e3, "mx": -m_y / 1e6, "my": m_z / 1e6}


@pytest.mark.parametrize(("theta", "compression"), [(0, 0), (np.pi, 0), (0, 1200), (0.6, -200), (4.0, 900)])
def test_strength(pair, theta, compression):
    ours, theirs = pair
    found = theirs.section_calculator.calculate_bending_strength(theta=theta, n=-compression * 1e3)
    load = as_load(found.n, found.m_y, found.m_z)
    strength = ours.strength(compression, angle=atan2(load["my"], load["mx"]))
    assert strength.sagging == pytest.approx(hypot(load["mx"], load["my"]), rel=TOLERANCE)


@pytest.mark.parametrize("compression", [0, 800])
def test_moment_curvature(pair, compression):
    """The peer holds the neutral axis still, so it is given ours at each point and must find our moment."""
    ours, theirs = pair
    response = ours.moment_curvature(compression)
    for curvature, moment in response.curve[15::35] + response.curve[-1:]:
        state = response.state(curvature)
        total = hypot(state.curvature, state.lateral_curvature)
        found = theirs.section_calculator.calculate_moment_curvature(
            theta=-state.neutral_axis_angle, n=-compression * 1e3, chi=np.linspace(0.1, 1, 10) * -total / 1e3
        )
        load = as_load(0, found.m_y[-1], found.m_z[-1])
        assert load["mx"] == pytest.approx(moment, rel=TOLERANCE)
        assert abs(load["my"]) < TOLERANCE * moment


def test_every_point_of_the_peers_surface_lies_on_ours(pair):
    ours, theirs = pair
    forces = theirs.section_calculator.calculate_nmm_interaction_domain(num_theta=6).forces
    # With unequal steel the peer finds a little more than the uniform squash load, where we stop.
    forces = forces[forces[:, 0] >= -1e3 * ours.strength().squash_load]
    used = np.array([ours.utilisation(**as_load(*point)).utilisation for point in forces[::3]])
    assert used == pytest.approx(np.ones(len(used)), rel=TOLERANCE)
