"""What one type of analysis tells the case file, the terminal and the output folder."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from frame_fe.io.schema.base import Schema
from frame_fe.io.series import Series
from frame_fe.io.table import Table
from frame_fe.model.units import Units

if TYPE_CHECKING:
    from frame_fe.io.case import Case

Summary = list[str | Table]


class Progress(Protocol):
    """Is told how much is done, and of how much if that is known."""

    def __call__(self, done: int, total: int | None = None, /) -> None: ...


class Analysis(Schema):
    result_type: ClassVar[type]

    def check(self, case: Case) -> None:
        """Raise InputError if the case cannot serve this analysis. It must be quick, and solve nothing."""

    @abstractmethod
    def run(self, case: Case, progress: Progress | None) -> Any:
        """Return the result."""

    def restore(self, case: Case, saved: dict[str, Any]) -> Any:
        """Return the result from its saved document, or None if that holds too little and it must be solved again."""
        return None

    @classmethod
    @abstractmethod
    def document(cls, result: Any) -> dict[str, Any]:
        """Return the result's keys, in kN and m. Dataclasses, arrays and infinities are made plain later."""

    @classmethod
    @abstractmethod
    def tables(cls, result: Any) -> dict[str, Table]:
        """Return tables in kN and m, by the name of their file."""

    @classmethod
    @abstractmethod
    def summary(cls, result: Any, units: Units) -> Summary:
        """Return a few lines and short tables, the verdict first."""

    @classmethod
    def shapes(cls, result: Any) -> dict[str, Series]:
        """Return VTK series of states, mechanisms or modes, by the name of their file."""
        return {}


class FrameAnalysis(Analysis):
    def check(self, case: Case) -> None:
        _ = case.frame


def attributes(result: object, *names: str) -> dict[str, Any]:
    """Return these attributes, as keys of the same names."""
    return {name: getattr(result, name) for name in names}
