"""How a plane frame collapses: pushover, limit analysis, interaction diagrams and column loss."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from frame_fe.assessment.damage import damage as damage
    from frame_fe.assessment.scan import column_scan as column_scan
    from frame_fe.analyses.elastic import elastic as elastic
    from frame_fe.analyses.interaction import interaction as interaction
    from frame_fe.analyses.limit import limit as limit
    from frame_fe.analyses.pushover import pushover as pushover
    from frame_fe.io.case import build_case as build_case
    from frame_fe.io.case import load_case as load_case
    from frame_fe.io.results import tables as tables
    from frame_fe.io.results import to_dict as to_dict
    from frame_fe.io.results import write_result as write_result
    from frame_fe.io.saved import load_results as load_results
    from frame_fe.io.vtk import write_shape as write_shape
    from frame_fe.model.frame import Frame as Frame
    from frame_fe.model.frame import Member as Member
    from frame_fe.model.grid import grid as grid
    from frame_fe.model.loads import Loads as Loads
    from frame_fe.model.section import Section as Section
    from frame_fe.model.section import Zones as Zones
    from section_lib.errors import InputError as InputError

# Each is imported when first used, so that a command loads only the libraries that it needs.
_MODULES = {
    "Frame": "model.frame",
    "InputError": "model.errors",
    "Loads": "model.loads",
    "Member": "model.frame",
    "Section": "model.section",
    "Zones": "model.section",
    "build_case": "io.case",
    "column_scan": "assessment.scan",
    "damage": "assessment.damage",
    "elastic": "analyses.elastic",
    "grid": "model.grid",
    "interaction": "analyses.interaction",
    "limit": "analyses.limit",
    "load_case": "io.case",
    "load_results": "io.saved",
    "pushover": "analyses.pushover",
    "tables": "io.results",
    "to_dict": "io.results",
    "write_result": "io.results",
    "write_shape": "io.vtk",
}

if not TYPE_CHECKING:  # a type checker would let every misspelt name pass
    __all__ = list(_MODULES)

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(f"{__name__}.{_MODULES[name]}"), name))

    def __dir__() -> list[str]:
        return sorted(__all__)
