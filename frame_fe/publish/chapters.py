"""What the report says of the model and of each result."""

from collections.abc import Mapping
from importlib.metadata import PackageNotFoundError, version
from math import inf
from typing import Any

from frame_fe.io.analyses import ANALYSES, analysis_of
from frame_fe.io.case import Case
from frame_fe.io.schema.base import fold, spelling
from frame_fe.io.table import Columns, Table
from frame_fe.model.frame import DIRECTIONS, Frame
from frame_fe.model.units import Units
from frame_fe.report.page import Chapter, report_html

_PLAIN_KEYS = 24  # a longer list in the input is cut short


def whole_report(title: str, model: Chapter, chapters: list[Chapter], units: Units) -> bytes:
    try:
        release = version("frame-fe")
    except PackageNotFoundError:  # run from a source tree
        release = ""
    return report_html(title, model, chapters, units, release).encode(errors="replace")


def result_chapter(
    name: str, result: Any, units: Units, figures: Mapping[str, bytes], case: Case | None = None, tables: bool = True
) -> Chapter:
    analysis = type(case.analyses[name]) if case else analysis_of(result)
    kind = ANALYSES.name_of(analysis).replace("_", " ")
    given = _given(case, "analyses").get(name, {}) if case else {}
    return Chapter(
        name or kind,
        kind if name else "",
        result,
        [item if isinstance(item, str) else item.in_units(units) for item in analysis.summary(result, units)],
        {key: _words(value) for key, value in given.items() if fold(key) != "type"},
        {key: table.in_units(units) for key, table in analysis.tables(result).items()} if tables else {},
        figures,
        getattr(result, "warnings", ()),
    )


def model_chapter(frame: Frame | None, units: Units, figures: Mapping[str, bytes], case: Case | None = None) -> Chapter:
    tables = {}
    for part, noun in (("materials", "material"), ("sections", "section")) if case else ():
        rows = [(name, _words(keys)) for name, keys in _given(case, part).items()]
        tables[part] = Table({noun: None, "as given": None}, rows)
    if frame:
        tables |= _frame_tables(frame, {id(section): name for name, section in case.sections.items()} if case else {})
    if frame and case:
        columns: Columns = {"load case": None, "total fx": "force", "total fy": "force", "mz about 0, 0": "moment"}
        totals = ((name, *loads.on(frame).resultant(frame)) for name, loads in case.loads.items())
        tables["load cases"] = Table(columns, totals)
    shown = {name: table.in_units(units) for name, table in tables.items()}
    return Chapter("model", result=frame, tables=shown, figures=figures, warnings=case.warnings() if case else ())


def _frame_tables(frame: Frame, names: dict[int, str]) -> dict[str, Table]:
    used: dict[tuple[int, bool], tuple[Any, ...]] = {}
    for name, member in frame.members.items():
        for _, section in member.zones:
            label, column = names.setdefault(id(section), f"as in {name}"), frame.is_column(name)
            if (id(section), column) not in used:
                EA, EI, _, law = section.properties(column=column, length=frame.length(name) - sum(member.rigid_ends))
                limits = (law.sagging, law.hogging, law.tension, law.compression, law.shear)
                hinge = "P-M" if law.surface else "moment" if min(limits[:2]) < inf else "none"
                hinge += ", with a backbone" * any(law.backbones)
                used[id(section), column] = (label, hinge, EA, EI, *(None if v == inf else float(v) for v in limits))
    strength: Columns = {"section": None, "hinge": None, "EA": "force", "EI": "bending_stiffness"}
    strength = {**strength, "sagging": "moment", "hogging": "moment"}
    strength = {**strength, **dict.fromkeys(("tension", "compression", "shear"), "force")}
    members = (
        (name, *member[:2], frame.length(name), ", ".join(names[id(section)] for _, section in member.zones))
        for name, member in frame.members.items()
    )
    supports = (
        (node, ", ".join(way + " (spring)" * (k < inf) for way, k in zip(DIRECTIONS, support, strict=True) if k))
        for node, support in frame.supports.items()
    )
    return {
        "stiffness and strength": Table(strength, dict.fromkeys(used.values())),
        "nodes": Table({"node": None, "x": "length", "y": "length"}, ((n, *at) for n, at in frame.nodes.items())),
        "members": Table({"member": None, "start": None, "end": None, "length": "length", "section": None}, members),
        "supports": Table({"node": None, "held in": None}, supports),
    }


def _given(case: Case | None, part: str) -> Mapping[str, Any]:
    key = case and spelling(part, case.document)
    return case.document[key] if case and key else {}


def _words(value: Any, nested: bool = False) -> str:
    """Return a piece of the case file much as it was typed."""
    if isinstance(value, Mapping):
        text = ", ".join(f"{key} = {_words(item, True)}" for key, item in value.items())
        return f"({text})" if nested else text
    if isinstance(value, list | tuple):
        text = ", ".join(_words(item, True) for item in value[:_PLAIN_KEYS]) + ", …" * (len(value) > _PLAIN_KEYS)
        return f"[{text}]" if nested else text
    return str(value).lower() if isinstance(value, bool) else str(value)
