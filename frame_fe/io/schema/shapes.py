"""[sections.NAME] with a `shape`: fibre sections. To add one, write its schema and name it in SHAPES."""

from collections.abc import Mapping
from typing import Any

import section_lib
from frame_fe.io.schema.base import Registry, Schema
from frame_fe.io.schema.references import MaterialName
from frame_fe.io.schema.sections import DirectSection, SectionEntry
from frame_fe.io.schema.values import Area, Count, Length, OneOrList, as_list
from section_lib import FibreSection


class Layer(Schema):
    """A level row of bars, `depth` below the top: `count` bars of a `diameter`, or a total `area`."""

    depth: Length
    count: Count | None = None
    diameter: Length | None = None
    area: Area | None = None


class Rectangle(SectionEntry):
    """A reinforced-concrete rectangle, b wide and h deep."""

    b: Length
    h: Length
    concrete: MaterialName
    steel: MaterialName
    bars: OneOrList[Layer]
    displace_concrete: bool = True

    def fibres(self, materials: Mapping[str, Any]) -> FibreSection:
        return section_lib.rectangle(
            b=self.b,
            h=self.h,
            concrete=materials[self.concrete],
            steel=materials[self.steel],
            bars=[section_lib.Layer(**layer.given()) for layer in as_list(self.bars)],
            displace_concrete=self.displace_concrete,
        )


SHAPES = Registry[SectionEntry]("shape", {"rectangle": f"{__name__}:Rectangle"}, default=DirectSection)
