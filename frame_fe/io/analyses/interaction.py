"""type = "interaction"."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from itertools import groupby
from typing import Any

from frame_fe.analyses.interaction import InteractionResult, interaction
from frame_fe.io.analyses.base import FrameAnalysis, Progress, Summary, attributes
from frame_fe.io.analyses.frame_parts import STALLED, counted, hold_collapse_line
from frame_fe.io.case import Case
from frame_fe.io.schema.references import Combination
from frame_fe.io.series import Series, mechanism_series
from frame_fe.io.table import Table
from frame_fe.model.names import listing
from frame_fe.model.units import Units, rounded

_MOST_ROWS = 10


@dataclass(frozen=True, slots=True)
class NamedInteraction(InteractionResult):
    """From a case, where the loads on each axis have names."""

    _loads: tuple[str, str]


class Interaction(FrameAnalysis):
    """The multiples of two load cases that together collapse the frame, with `hold` on it."""

    result_type = InteractionResult
    x: Combination
    y: Combination
    hold: Combination | None = None
    all_quadrants: bool = False

    def run(self, case: Case, progress: Progress | None) -> InteractionResult:
        x, y, hold = case.combine(self.x), case.combine(self.y), case.combine(self.hold)
        result = interaction(case.frame, x=x, y=y, hold=hold, all_quadrants=self.all_quadrants)
        found = attributes(result, *(field.name for field in fields(result)))
        return NamedInteraction(**found, _loads=(_words(self.x), _words(self.y)))

    @classmethod
    def document(cls, result: InteractionResult) -> dict[str, Any]:
        return attributes(result, "status", "vertices", "boundaries", "edges", "indeterminacy")

    @classmethod
    def tables(cls, result: InteractionResult) -> dict[str, Table]:
        ends = ("x_start", "y_start", "x_end", "y_end")
        edges = (
            (number, *edge.start, *edge.end, *attributes(edge.mechanism, "kind", "extent", "description").values())
            for number, edge in enumerate(result.edges, start=1)
        )
        return {
            "vertices": Table(dict.fromkeys("xy"), result.vertices),
            "edges": Table(dict.fromkeys(("edge", *ends, "kind", "extent", "description")), edges),
        }

    @classmethod
    def shapes(cls, result: InteractionResult) -> dict[str, Series]:
        return mechanism_series(result.frame, [edge.mechanism for edge in result.edges])

    @classmethod
    def summary(cls, result: InteractionResult, units: Units) -> Summary:
        if result.status != "mechanism":
            unbounded = "Some mix of the two load cases never collapses the frame, so the diagram is open."
            verdict = {"collapse_under_hold": hold_collapse_line(None), "unbounded": unbounded}
            return [verdict.get(result.status, STALLED)]
        rows = []
        for description, group in groupby(result.edges, key=lambda edge: edge.mechanism.description):
            edges = list(group)
            rows.append((_point(edges[0].start), _point(edges[-1].end), description))
        line = f"The diagram has {counted(len(result.edges), 'edge')}."
        if len(rows) < len(result.edges):  # as with P-M hinges, whose every facet makes a corner
            line += " Neighbours with a like mechanism share a row."
        elif result.boundaries:
            line += f" Mechanisms tie at y/x = {listing(rounded(ratio) for ratio in result.boundaries)}."
        if len(rows) > _MOST_ROWS:
            rows[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [("...", "...", "...")]
        if isinstance(result, NamedInteraction):
            line += " x is the factor on {}, and y on {}.".format(*result._loads)
        return [line, Table(dict.fromkeys(("from (x, y)", "to (x, y)", "mechanism")), rows)]


def _point(point: tuple[float, float]) -> str:
    return ", ".join(rounded(value) for value in point)


def _words(factors: Mapping[str, float]) -> str:
    """Return a combination as "load case G" or "1.35 G + 1.5 Q"."""
    if list(factors.values()) == [1]:
        return f"load case {next(iter(factors))}"
    signed = (
        ("- " if factor < 0 else "+ ") + f"{rounded(abs(factor))} " * (abs(factor) != 1) + name
        for name, factor in factors.items()
    )
    return " ".join(signed).removeprefix("+ ")
