"""The results of a case, and the files that hold them."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from frame_fe.io.analyses import ANALYSES, analysis_of
from frame_fe.io.analyses.base import Analysis
from frame_fe.io.case import Case
from frame_fe.io.folder import file_names
from frame_fe.io.plain import json_text, plain
from frame_fe.io.schema.base import spelling
from frame_fe.io.schema.case_file import FORMAT
from frame_fe.io.table import Table
from frame_fe.model.units import Units, unit_system
from section_lib.errors import InputError, suggestion

RESULTS_FILE, CASE_FILE = "results.json", "case-as-run.json"


class Results(Mapping[str, Any]):
    """The result of each analysis of a case, by name."""

    def __init__(self, case: Case, results: Mapping[str, Any]) -> None:
        self.case, self._results = case, results

    def __getitem__(self, name: str) -> Any:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"<Results of {self.case.title!r}: {', '.join(self)}>"

    @property
    def stalled(self) -> list[str]:
        """The analyses that the solver could not finish."""
        return [name for name, result in self.items() if getattr(result, "status", None) == "stalled"]

    @property
    def failed(self) -> list[str]:
        """The analyses with a check that does not hold."""
        verdicts = {name: getattr(result, "passed", None) for name, result in self.items()}
        return [name for name, passed in verdicts.items() if passed is not None and not passed]


def shape_of(results: Results, name: str, step: int | None) -> Any:
    """Return one step of an analysis's VTK series, by its number; or else the last."""
    if name not in results.case.analyses:
        raise InputError(f'no analysis "{name}". {suggestion(name, results.case.analyses)}')
    series = results.case.analyses[name].shapes(results[name])
    numbers, last = [], None
    for number, last in next(iter(series.values())).steps if series else ():
        if number == step:
            return last
        numbers.append(number)
    if not numbers:
        raise InputError(f"{name} has no shape to export. Choose an analysis of the frame.")
    if step is not None:
        raise InputError(f"{name} has no step {step}. Choose from {numbers[0]} to {numbers[-1]}.")
    return last


def write_data(results: Results, folder: Path, units: Units, every_event: bool) -> list[str]:
    """Fill an empty folder, and return the analyses whose VTK series were too long to write whole."""
    (folder / RESULTS_FILE).write_text(json_text(to_dict(results)) + "\n")
    case = plain(results.case.document, infinite="inf")
    if not spelling("title", case):
        case = {"title": results.case.title, **case}
    (folder / CASE_FILE).write_text(json_text(case) + "\n")
    return [
        name
        for name, safe in file_names(results).items()
        if _write_one(type(results.case.analyses[name]), results[name], folder / safe, units, every_event)
    ]


def _write_one(analysis: type[Analysis], result: Any, folder: Path, units: Units, every_event: bool) -> bool:
    folder.mkdir(exist_ok=True)
    found = analysis.tables(result)
    for name, safe in file_names(found).items():
        found[name].in_units(units).write_csv(folder / f"{safe}.csv")
    if not (series := analysis.shapes(result)):
        return False
    from frame_fe.io.vtk import write_series

    return write_series(series, folder, every_event)


def document_of(analysis: type[Analysis], result: Any) -> dict[str, Any]:
    keys = {"type": ANALYSES.name_of(analysis), **analysis.document(result)}
    keys |= {key: getattr(result, key) for key in ("unchecked", "warnings") if hasattr(result, key)}
    document: dict[str, Any] = plain(keys)
    return document


def write_result(result: Any, folder: Path, units: Units, every_event: bool) -> None:
    """Fill an empty folder with the files of one result that came from no case."""
    analysis = analysis_of(result)
    document = {"format": FORMAT, "analyses": {ANALYSES.name_of(analysis): document_of(analysis, result)}}
    (folder / RESULTS_FILE).write_text(json_text(document) + "\n")
    _write_one(analysis, result, folder, units, every_event)


def to_dict(result: Any) -> dict[str, Any]:
    """Return a result, or all those of a case, as results.json holds them."""
    if isinstance(result, Results):
        case = result.case
        analyses = {name: document_of(type(case.analyses[name]), one) for name, one in result.items()}
        return {"format": FORMAT, "title": case.title, "units": "kN-m", "analyses": analyses}
    return document_of(analysis_of(result), result)


def tables(result: Any, *, units: str | Units = "kN-m") -> dict[str, Table]:
    """Return a result's tables by name. `pandas.DataFrame` takes each as it is."""
    system = unit_system(units)
    return {name: table.in_units(system) for name, table in analysis_of(result).tables(result).items()}
