"""The short account of a case and of each result."""

from pathlib import Path
from typing import Any

from frame_fe.cli.terminal import note, say, show_table
from frame_fe.io.analyses import ANALYSES
from frame_fe.io.analyses.base import Analysis
from frame_fe.io.case import Case
from frame_fe.io.table import Columns, Table
from frame_fe.model.names import listing
from frame_fe.model.units import Units


def show_model(case: Case, units: Units) -> None:
    say(case.title, "bold")
    if (frame := case.model) is None:
        return
    parts = {"node": frame.nodes, "member": frame.members, "support": frame.supports}
    say(listing(f"{len(part)} {noun}{'s' * (len(part) != 1)}" for noun, part in parts.items()) + ".", indent=2)
    if case.loads:
        columns: Columns = {
            "load case": None,
            "total fx": "force",
            "total fy": "force",
            "mz about 0, 0": "moment",
        }
        rows = []
        for name, loads in case.loads.items():
            applied = loads.on(frame)
            noise = 1e-12 * sum(abs(fx) + abs(fy) for _, _, fx, fy, _ in applied.forces(frame))
            rows.append((name, *(total if abs(total) > noise else 0.0 for total in applied.resultant(frame))))
        show_table(Table(columns, rows).in_units(units), indent=2)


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


def show_files(folder: Path, thinned: list[str]) -> None:
    note("")
    if thinned:
        note(f"The VTK series of {listing(thinned)} would be large, so only some events are kept. See --every-event.")
    report = folder / "report.html"
    note(f"Wrote the results to {folder}" + f". Open {report}" * report.exists())
