"""The curve, its key points and its end."""

from math import sqrt

import numpy as np
import pytest

import section_lib as sl
from section_lib.units import MPa
from tests.section_lib.random_sections import random_section
from tests.section_lib.samples import S400, beam, column, confined, fibre_forces, sheikh_a3


def test_first_yield_of_a_cracked_elastic_beam():
    linear = sl.ConcreteTable(points=[(0.004, 100 * MPa)])
    response = beam(concrete=linear, steel=S400, bars=[sl.Layer(depth=0.45, area=1.35e-3)]).moment_curvature()
    k = sqrt(2 * 0.08 + 0.08**2) - 0.08
    assert response.first_yield.curvature == pytest.approx(0.002 / (0.45 * (1 - k)))
    assert response.first_yield.moment == pytest.approx(540 * 0.45 * (1 - k / 3))


def test_the_idealisation_has_the_curves_area_and_passes_through_first_yield():
    response = confined().moment_curvature(1000, points=400)
    curvature, moment = np.array(response.curve).T
    corner, end = response.idealised_yield, response.ultimate.curvature
    assert len(curvature) == 400
    assert corner.moment * (end - corner.curvature / 2) == pytest.approx(
        np.diff(curvature) @ (moment[1:] + moment[:-1]) / 2
    )
    assert corner.moment / corner.curvature == pytest.approx(
        response.first_yield.moment / response.first_yield.curvature
    )
    assert response.ductility == end / corner.curvature
    assert confined().moment_curvature(1000, points=8).ductility == pytest.approx(response.ductility, rel=1e-3)


def end_of(section, compression, **options):
    response = section.moment_curvature(compression, **options)
    return response, response.state(response.ultimate.curvature)


def test_the_last_point_lies_on_the_limit_and_names_it():
    response, state = end_of(beam(), 0)
    assert (response.limit, state.extreme_strains[0]) == ("concrete crushing", pytest.approx(-0.0035))
    response, state = end_of(beam(steel=sl.ElasticPlastic(fy=400e3, ultimate_strain=0.01)), 0)
    assert (response.limit, state.bars[-1].strain, state.bars[-1].stress) == (
        "steel strain",
        pytest.approx(0.01),
        400e3,
    )
    response, state = end_of(confined(), 1500)
    (core,) = confined().cores
    assert (response.limit, state.strain(*core.outline[2])) == (
        "core crushing",
        pytest.approx(-core.law.ultimate_strain),
    )
    assert state.stress(0.2, 0.39) == 0  # it ran on past spalling
    response, _ = end_of(confined(spacing=0.3), 3500)
    assert (response.limit, response.ultimate.moment) == (
        "moment drop",
        pytest.approx(0.8 * response.peak_moment, rel=1e-5),
    )
    thin = {
        "steel": sl.Yalcin(fy=250e3, fu=450e3, ultimate_strain=0.2),
        "bars": [sl.Perimeter(count=8, diameter=0.006)],
    }
    tough = sl.ParabolaRectangle(fc=40e3, ultimate_strain=0.1)
    hoops = sl.Hoops(diameter=0.01, spacing=0.05, cover=0.03, core=tough)
    response, state = end_of(column(hoops=hoops, **thin), 2000, residual=0.3)
    assert (response.limit, state.bars[0].strain) == (
        "bar buckling",
        pytest.approx(-0.00125 * (40 - 6 * np.log(50 / 6))),
    )


def test_softening_concrete_near_the_squash_load_says_that_the_load_is_lost():
    section = column(concrete=sl.KentPark(fc=40 * MPa, ultimate_strain=0.02), bars=[sl.Layer(depth=0.05, area=0.006)])
    response = section.moment_curvature(0.9 * section.strength().squash_load, residual=0)
    last = response.state(response.ultimate.curvature)
    assert response.limit == "axial load"
    bent_more = [
        type(last)(section, 0, 0, 1.02 * last.curvature, 0, strain, 0) for strain in np.linspace(-0.004, -0.001, 61)
    ]
    assert max(fibre_forces(state, cells=100)[0] for state in bent_more) < response.compression


@pytest.mark.parametrize("seed", range(12))
def test_every_point_is_in_equilibrium_on_a_plain_grid_of_fibres(seed):
    section = random_section(seed)
    squash = section.strength().squash_load
    load, angle = (seed % 4 - 0.1) * 0.15 * squash, seed % 3 * 0.8
    response = section.moment_curvature(load, angle=angle)
    assert response.peak_moment == pytest.approx(response.section.strength(load, angle=angle).sagging, rel=1e-4)
    grid_error = 0.004
    for curvature, moment in response.curve[20::55]:
        compression, mx, my = fibre_forces(response.state(curvature), cells=900)
        assert compression == pytest.approx(load, abs=grid_error * squash / 3)
        assert (mx, my) == pytest.approx(
            (moment * np.cos(angle), moment * np.sin(angle)), abs=grid_error * response.peak_moment
        )


def test_specimen_a3_is_overpredicted_as_by_other_mander_models():
    peak = sheikh_a3().moment_curvature(0.61 * 31.81 * MPa * 0.305**2).peak_moment
    assert peak == pytest.approx(209, rel=0.015)
    assert peak > 168  # measured


@pytest.mark.parametrize("model", ["mander", "kent_park", "ec2"])
def test_ductility_falls_with_load_and_rises_with_hoops(model):
    section = confined(model=model, steel=S400)
    by_load = [section.moment_curvature(load) for load in (500, 1000, 1500, 2000, 2500, 3000)]
    by_hoops = [confined(spacing, model).moment_curvature(1800).ductility for spacing in (0.06, 0.1, 0.2)]
    assert (np.diff([response.ultimate.curvature for response in by_load]) < 0).all()
    # Above the balanced load the yield curvature falls too, and the ratio levels off.
    assert (np.diff([response.ductility for response in by_load[:4]]) < 0).all()
    assert by_hoops == sorted(by_hoops, reverse=True)


def test_a_block_responds_as_its_parabola():
    assert beam(concrete=sl.RectangularBlock(fc=30 * MPa)).bending_stiffness() == beam().bending_stiffness()


def test_no_state_lies_beyond_the_end():
    with pytest.raises(sl.InputError, match="curvature"):
        beam().moment_curvature().state(1.0)
