"""Every result of a section has a figure, in the units asked for."""

import pytest
from matplotlib.figure import Figure

from frame_fe.io.case import load_case
from frame_fe.model.units import KIP, unit_system
from frame_fe.report.registry import plots_of
from tests.io.samples import CASES
from tests.section_lib.samples import beam


@pytest.mark.parametrize("path", sorted(CASES.glob("section_*.toml")), ids=lambda path: path.stem)
def test_every_result_is_drawn_with_a_title_and_a_label(path):
    for result in load_case(path).run().values():
        plots = plots_of(result, unit_system("kN-m"))
        assert plots
        for plot in plots.values():
            axis = Figure().add_subplot()
            plot.draw(axis)
            assert axis.has_data()
            assert axis.get_title("left")
            assert axis.get_xlabel()


def test_a_curve_is_drawn_in_the_units_of_its_labels():
    result, axis = beam().moment_curvature(), Figure().add_subplot()
    plots_of(result, unit_system("kip-in"))["moment_curvature"].draw(axis)
    assert axis.get_ylabel() == "Moment [kip·in]"
    assert axis.lines[0].get_ydata().max() == pytest.approx(result.peak_moment / KIP / 0.0254)


def test_a_hinge_law_is_drawn_to_its_capacity():
    law, axis = beam().hinge_law(), Figure().add_subplot()
    plots_of(law, unit_system("kN-m"))["hinge"].draw(axis)
    corners = [tuple(point) for line in axis.lines for point in line.get_xydata()]
    assert pytest.approx((law.rotation_capacity[0], law.sagging)) in corners
