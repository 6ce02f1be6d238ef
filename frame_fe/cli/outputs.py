"""The output folder of a run. Here io's data meets report's figures, as neither may import the other."""

from pathlib import Path

from frame_fe.io.folder import file_names, output_folder
from frame_fe.io.results import Results, write_data
from frame_fe.model.units import Units
from frame_fe.report.frame_figures import frame as model_plots
from frame_fe.report.registry import Plot, plots_of
from frame_fe.report.rendering import render


def write_outputs(results: Results, folder: Path, units: Units, *, figures: str, every_event: bool) -> list[str]:
    """Write all the files of a run, and return the analyses whose VTK series were too long to write whole."""
    case = results.case
    with output_folder(folder) as stage:
        thinned = write_data(results, stage, units, every_event)
        if figures != "none":
            if case.model:
                _write_figures(model_plots(case.model, units, case.loads), stage, figures)
            for name, safe in file_names(results).items():
                _write_figures(plots_of(results[name], units), stage / safe, figures)
    return thinned


def _write_figures(plots: dict[str, Plot], folder: Path, format: str) -> None:
    drawn = render(plots, [format])
    for name, safe in file_names(drawn).items():
        (folder / f"{safe}.{format}").write_bytes(drawn[name][format])
