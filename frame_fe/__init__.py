"""How a plane frame collapses: pushover, limit analysis, interaction diagrams and column loss."""

from frame_fe.analyses.damage import damage
from frame_fe.analyses.elastic import elastic
from frame_fe.analyses.interaction import interaction
from frame_fe.analyses.limit import limit
from frame_fe.analyses.pushover import pushover
from frame_fe.model.frame import Frame, Member
from frame_fe.model.grid import grid
from frame_fe.model.loads import Loads
from frame_fe.model.section import Section, Zones
from section_lib.errors import InputError

__all__ = [
    "Frame",
    "InputError",
    "Loads",
    "Member",
    "Section",
    "Zones",
    "damage",
    "elastic",
    "grid",
    "interaction",
    "limit",
    "pushover",
]
