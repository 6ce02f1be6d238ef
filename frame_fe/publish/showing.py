"""Results shown from a script or a notebook."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from frame_fe.io.analyses import analysis_of
from frame_fe.io.folder import output_file
from frame_fe.io.results import Results
from frame_fe.model.frame import Frame
from frame_fe.model.units import Units, unit_system
from frame_fe.publish.chapters import model_chapter, result_chapter, whole_report
from frame_fe.report.frame_figures import frame as model_plots
from frame_fe.report.page import Chapter, notebook_html
from frame_fe.report.registry import Plot, plots_of
from frame_fe.report.rendering import render
from section_lib.errors import InputError


@dataclass(frozen=True, slots=True, repr=False)
class Shown:
    """HTML that a notebook displays."""

    html: str

    def _repr_html_(self) -> str:
        return self.html


def show(result: Any, *, units: str | Units = "kN-m") -> Shown:
    """Return the summary and first figure of any result, frame, state or section, for a notebook to display."""
    system = unit_system(units)
    plots = plots_of(result, system)
    figures = _svg({name: plots[name] for name in [name for name in plots if not plots[name].on_request][:1]})
    try:
        analysis_of(result)
    except InputError:
        if not figures:
            raise
        return Shown(notebook_html(Chapter("", figures=figures)))
    return Shown(notebook_html(result_chapter("", result, system, figures, tables=False)))


def write_report(results: Any, path: str | Path, *, title: str = "", units: str | Units | None = None) -> None:
    """Write the HTML report of a case's results, of one result, or of a dictionary of results by name."""
    case = results.case if isinstance(results, Results) else None
    named = results if isinstance(results, Results | dict) else {"": results}
    system = unit_system(units or (case.units if case else "kN-m"))
    chapters = [result_chapter(str(n), one, system, _svg(plots_of(one, system)), case) for n, one in named.items()]
    frames = [case.model] if case else [frame for frame in map(_frame_of, named.values()) if frame]
    frame = frames[0] if frames else None
    figures = _svg(model_plots(frame, system, case.loads if case else None)) if frame else {}
    model = model_chapter(frame, system, figures, case)
    if any(other != frame for other in frames):  # one picture would be taken for the model of all
        model = Chapter("model", result=frame)
    contents = whole_report(title or (case.title if case else Path(path).stem), model, chapters, system)
    with output_file(path) as file:
        file.write_bytes(contents)


def write_gif(result: Any, path: str | Path, *, units: str | Units = "kN-m") -> None:
    """Write an animated GIF of a result's events, and then of its mechanism."""
    from frame_fe.report.animation import can_animate, gif

    if not can_animate(result):
        raise InputError("this result has no events and no mechanism to animate. Give a pushover, limit or damage.")
    contents = gif(result, unit_system(units))
    with output_file(path) as file:
        file.write_bytes(contents)


def _svg(plots: dict[str, Plot]) -> dict[str, bytes]:
    return {name: files["svg"] for name, files in render(plots, ["svg"]).items()}


def _frame_of(result: Any) -> Frame | None:
    for holder, name in ((result, "intact"), (result, "frame"), (getattr(result, "state", None), "frame")):
        if isinstance(frame := getattr(holder, name, None), Frame):
            return frame
    return None
