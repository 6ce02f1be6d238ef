"""The short account of a case and of each result."""

from typing import Any

from frame_fe.cli.terminal import say, show_table
from frame_fe.io.analyses import ANALYSES
from frame_fe.io.analyses.base import Analysis
from frame_fe.io.case import Case, load_totals
from frame_fe.io.table import Table
from frame_fe.model.names import listing
from frame_fe.model.units import Units


def show_model(case: Case, units: Units) -> None:
    say(case.title, "bold")
    if (frame := case.model) is None:
        return
    parts = {"node": frame.nodes, "member": frame.members, "support": frame.supports}
    say(listing(f"{len(part)} {noun}{'s' * (len(part) != 1)}" for noun, part in parts.items()) + ".", indent=2)
    if case.loads:
        show_table(load_totals(case).in_units(units), indent=2)


def show_result(name: str, analysis: Analysis, result: Any, units: Units) -> None:
    say()
    say(f"{name} ({ANALYSES.name_of(type(analysis)).replace('_', ' ')})", "bold")
    summary = analysis.summary(result, units)
    for item in summary:
        if isinstance(item, Table):
            show_table(item.in_units(units), indent=2)
        else:
            say(item, indent=2)
    for warning in getattr(result, "warnings", ()):
        if warning not in summary:
            say(f"Note: {warning}", "yellow", indent=2)
    if unchecked := getattr(result, "unchecked", ()):
        say(f"Not checked: {', '.join(unchecked)}.", "dim", indent=2)
