"""From a result to matplotlib figures, and to the bytes of their files."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import TYPE_CHECKING, Any, Literal, get_args

from frame_fe.model.units import Units, unit_system
from frame_fe.report.registry import Plot, plots_of
from section_lib.errors import InputError, suggestion

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Format = Literal["png", "svg", "pdf"]
FORMATS: tuple[str, ...] = get_args(Format)

_DPI = 170
# Text stays text, and the same figure gives the same bytes.
_SAVING: Any = {"svg.fonttype": "none", "svg.hashsalt": "frame-fe", "pdf.fonttype": 42, "savefig.bbox": "standard"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}},
    "svg": {"metadata": dict.fromkeys(("Date", "Creator", "Format", "Type"))},
    "pdf": {"metadata": {"CreationDate": None}},
}


def figure_files(result: object, *, format: Format = "png", units: str | Units = "kN-m") -> dict[str, bytes]:
    """Return the contents of each of a result's figures, by a name such as "curve.png"."""
    drawn = render(plots_of(result, unit_system(units)), [format])
    return {f"{name}.{format}": files[format] for name, files in drawn.items()}


def render(plots: Mapping[str, Plot], formats: Sequence[str]) -> dict[str, dict[str, bytes]]:
    """Draw each figure that is not on request once, and return its contents in each format."""
    for format in formats:
        if format not in FORMATS:
            raise InputError(f'no figure format "{format}". {suggestion(str(format), FORMATS)}')
    figures = ((name, new_figure(plot)) for name, plot in plots.items() if not plot.on_request)
    return {name: {format: contents(figure, format) for format in formats} for name, figure in figures}


def new_figure(plot: Plot) -> Figure:
    """Return a finished figure that pyplot knows nothing of."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(plot.size, dpi=_DPI, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    with _no_font_warnings():
        draw_on(figure.add_subplot(figure.add_gridspec(left=0.02, right=0.98)[0]), plot)
        engine: Any = figure.get_layout_engine()
        engine.set(w_pad=0.1, h_pad=0.1)
        engine.execute(figure)
    figure.set_layout_engine(None)  # or each save would draw the figure twice
    return figure


def draw_on(ax: Axes, plot: Plot) -> None:
    plot.draw(ax)
    for each in (ax, *ax.child_axes):
        key = each.get_legend()
        for text in (each.title, each.xaxis.label, each.yaxis.label, *each.texts, *(key.get_texts() if key else ())):
            text.set_parse_math(False)


def contents(figure: Figure, format: str, dpi: float = _DPI) -> bytes:
    from matplotlib import rc_context

    file = BytesIO()
    with rc_context(_SAVING), _no_font_warnings():
        figure.savefig(file, format=format, dpi=dpi, **_OPTIONS[format])
    return file.getvalue()


@contextmanager
def _no_font_warnings() -> Iterator[None]:
    """A letter that the font lacks shows as a box, which needs no warning for each figure."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
