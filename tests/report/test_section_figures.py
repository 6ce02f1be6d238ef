"""Every result of a section has a figure, in the units asked for."""

import pytest
from matplotlib.figure import Figure

from frame_fe.io.case import load_case
from frame_fe.model.units import KIP, unit_system
from frame_fe.report.sections import section_figures
from tests.io.samples import CASES
from tests.section_lib.samples import beam


@pytest.mark.parametrize("path", sorted(CASES.glob("section_*.toml")), ids=lambda path: path.stem)
def test_every_result_is_drawn_with_a_title_and_a_label(path):
    for result in load_case(path).run().values():
        assert section_figures(result)
        for draw in section_figures(result).values():
            axis = Figure().add_subplot()
            draw(axis, result, unit_system("kN-m"))
            assert axis.has_data()
            assert axis.get_title()
            assert axis.get_xlabel()


def test_a_curve_is_drawn_in_the_units_of_its_labels():
    result, axis = beam().moment_curvature(), Figure().add_subplot()
    section_figures(result)["moment_curvature"](axis, result, unit_system("kip-in"))
    assert axis.get_ylabel() == "Moment [kip·in]"
    assert axis.lines[0].get_ydata().max() == pytest.approx(result.peak_moment / KIP / 0.0254)


def test_other_things_have_no_section_figures():
    assert section_figures("a frame") == {}
