"""How a plane frame collapses: pushover, limit analysis, interaction diagrams and column loss."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from frame_fe.analyses.buckling import buckling as buckling
    from frame_fe.analyses.elastic import elastic as elastic
    from frame_fe.analyses.interaction import interaction as interaction
    from frame_fe.analyses.lateral import lateral_loads as lateral_loads
    from frame_fe.analyses.limit import limit as limit
    from frame_fe.analyses.modal import modal as modal
    from frame_fe.analyses.pushover import pushover as pushover
    from frame_fe.assessment.accidental import accidental_loads as accidental_loads
    from frame_fe.assessment.damage import damage as damage
    from frame_fe.assessment.pushdown import pushdown as pushdown
    from frame_fe.assessment.reserve_curve import reserve_curve as reserve_curve
    from frame_fe.assessment.scan import column_scan as column_scan
    from frame_fe.assessment.seismic import assess as assess
    from frame_fe.assessment.spectra import Spectrum as Spectrum
    from frame_fe.assessment.strengthen import strengthen as strengthen
    from frame_fe.assessment.sudden import sudden_loss as sudden_loss
    from frame_fe.assessment.ties import tie_forces as tie_forces
    from frame_fe.io.case import load_case as load_case
    from frame_fe.io.results import tables as tables
    from frame_fe.io.results import to_dict as to_dict
    from frame_fe.io.saved import load_results as load_results
    from frame_fe.io.studies.study import study as study
    from frame_fe.model.frame import Frame as Frame
    from frame_fe.model.frame import Member as Member
    from frame_fe.model.grid import grid as grid
    from frame_fe.model.loads import Loads as Loads
    from frame_fe.model.section import Section as Section
    from frame_fe.model.section import Zones as Zones
    from frame_fe.publish.showing import show as show
    from frame_fe.publish.writing import write as write
    from frame_fe.report.rendering import plot as plot
    from frame_fe.studies.distributions import distribution as distribution
    from section_lib.errors import InputError as InputError

# Each is imported when first used, so that a command loads only the libraries that it needs.
_MODULES = {
    "Frame": "model.frame",
    "InputError": "model.errors",
    "Loads": "model.loads",
    "Member": "model.frame",
    "Section": "model.section",
    "Spectrum": "assessment.spectra",
    "Zones": "model.section",
    "accidental_loads": "assessment.accidental",
    "assess": "assessment.seismic",
    "buckling": "analyses.buckling",
    "column_scan": "assessment.scan",
    "damage": "assessment.damage",
    "distribution": "studies.distributions",
    "elastic": "analyses.elastic",
    "grid": "model.grid",
    "interaction": "analyses.interaction",
    "lateral_loads": "analyses.lateral",
    "limit": "analyses.limit",
    "load_case": "io.case",
    "load_results": "io.saved",
    "modal": "analyses.modal",
    "plot": "report.rendering",
    "pushdown": "assessment.pushdown",
    "pushover": "analyses.pushover",
    "reserve_curve": "assessment.reserve_curve",
    "show": "publish.showing",
    "strengthen": "assessment.strengthen",
    "study": "io.studies.study",
    "sudden_loss": "assessment.sudden",
    "tables": "io.results",
    "tie_forces": "assessment.ties",
    "to_dict": "io.results",
    "write": "publish.writing",
}

if not TYPE_CHECKING:  # a type checker would let every misspelt name pass
    __all__ = list(_MODULES)

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(f"{__name__}.{_MODULES[name]}"), name))

    def __dir__() -> list[str]:
        return sorted(__all__)
