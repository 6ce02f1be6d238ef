"""type = "interaction"."""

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


class Interaction(FrameAnalysis):
    """The multiples of two load cases that together collapse the frame, with `hold` on it."""

    result_type = InteractionResult
    x: Combination
    y: Combination
    hold: Combination | None = None
    all_quadrants: bool = False

    def run(self, case: Case, progress: Progress | None) -> InteractionResult:
        x, y, hold = case.combine(self.x), case.combine(self.y), case.combine(self.hold)
        return interaction(case.frame, x=x, y=y, hold=hold, all_quadrants=self.all_quadrants)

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
        return [line, Table(dict.fromkeys(("from (x, y)", "to (x, y)", "mechanism")), rows)]


def _point(point: tuple[float, float]) -> str:
    return ", ".join(rounded(value) for value in point)
