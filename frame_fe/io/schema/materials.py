"""[materials.NAME]: stress-strain laws. To add one, write its schema and name it in LAWS."""

from collections.abc import Callable
from typing import ClassVar

import section_lib
from frame_fe.io.schema.base import Registry, Schema
from frame_fe.io.schema.values import Number, Stress, UnitWeight
from section_lib import Material


class Law(Schema):
    """Its keys are the arguments of `make`, whose defaults hold for those left out."""

    make: ClassVar[Callable[..., Material]]
    unit_weight: UnitWeight | None = None

    def build(self) -> Material:
        return type(self).make(**self.given())


class ParabolaRectangle(Law):
    """Concrete: a parabola up to the peak stress fc, then constant."""

    make = section_lib.ParabolaRectangle
    fc: Stress
    peak_strain: Number | None = None
    ultimate_strain: Number | None = None
    exponent: Number | None = None
    squash_strain: Number | None = None
    fck: Stress | None = None
    Ec: Stress | None = None


class ElasticPlastic(Law):
    """Steel: elastic up to fy, then constant."""

    make = section_lib.ElasticPlastic
    fy: Stress
    E: Stress | None = None
    ultimate_strain: Number | None = None


LAWS = Registry[Law](
    "law",
    {
        "parabola_rectangle": f"{__name__}:ParabolaRectangle",
        "elastic_plastic": f"{__name__}:ElasticPlastic",
    },
)
