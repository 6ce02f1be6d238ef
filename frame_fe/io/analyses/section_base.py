"""What the analyses of a fibre section share."""

from collections.abc import Callable
from dataclasses import fields
from math import degrees
from typing import Annotated, Any, ClassVar

from frame_fe.io.analyses.base import Analysis, Progress
from frame_fe.io.case import Case
from frame_fe.io.schema.references import SectionName
from frame_fe.io.schema.values import Quantity
from frame_fe.io.table import Columns, Table

Angle = Annotated[float, Quantity("an angle", "rad", '"30 deg"')]


class SectionAnalysis(Analysis):
    """Its keys are the arguments of `analyse`, whose defaults hold for those left out.

    values: the result's single values, for values.csv. curve: the columns of its `curve`, for curve.csv.
    """

    analyse: ClassVar[Callable[..., Any]]
    values: ClassVar[Columns] = {}
    curve: ClassVar[Columns] = {}
    section: SectionName

    def check(self, case: Case) -> None:
        case.fibres(self.section)

    def arguments(self) -> dict[str, Any]:
        return self.given("section")

    def run(self, case: Case, progress: Progress | None) -> Any:
        return type(self).analyse(case.fibres(self.section), **self.arguments())

    @classmethod
    def document(cls, result: Any) -> dict[str, Any]:
        return public(result)

    @classmethod
    def tables(cls, result: Any) -> dict[str, Table]:
        found = {"values": Table.of(cls.values, [result])} if cls.values else {}
        return found | ({"curve": Table(cls.curve, result.curve)} if cls.curve else {})


def public(result: Any) -> dict[str, Any]:
    """Return a result's fields, with the curves that its repr leaves out but without its section."""
    names = (field.name for field in fields(result))
    return {name: getattr(result, name) for name in names if name != "section" and not name.startswith("_")}


def at_angle(angle: float) -> str:
    """Return the words for a moment's direction, or nothing for the usual one."""
    return f" at {degrees(angle):.4g}°" if angle else ""
