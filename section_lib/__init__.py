"""Fibre sections of reinforced concrete and steel: strength, ductility and hinge laws, in kN and m."""

from section_lib.errors import InputError
from section_lib.hinges import HingeLaw
from section_lib.materials.kent_park import KentPark, kent_park_confined
from section_lib.materials.law import Concrete, Material, Steel
from section_lib.materials.mander import Mander, mander_confined
from section_lib.materials.parabola import (
    ParabolaRectangle,
    RectangularBlock,
    ec2_block,
    ec2_concrete,
    ec2_confined,
    sand_concrete,
)
from section_lib.materials.spalling import Spalling
from section_lib.materials.steel import Bilinear, ElasticPlastic, Yalcin
from section_lib.materials.table import ConcreteTable, SteelTable
from section_lib.sections.bars import Bar, Layer, Perimeter
from section_lib.sections.concrete_shapes import circle, l_shape, polygon, rectangle, t_shape, wall
from section_lib.sections.hoops import Hoops
from section_lib.sections.section import FibreSection
from section_lib.sections.steel_shapes import steel_box, steel_i

__all__ = [
    "Bar",
    "Bilinear",
    "Concrete",
    "ConcreteTable",
    "ElasticPlastic",
    "FibreSection",
    "HingeLaw",
    "Hoops",
    "InputError",
    "KentPark",
    "Layer",
    "Mander",
    "Material",
    "ParabolaRectangle",
    "Perimeter",
    "RectangularBlock",
    "Spalling",
    "Steel",
    "SteelTable",
    "Yalcin",
    "circle",
    "ec2_block",
    "ec2_concrete",
    "ec2_confined",
    "kent_park_confined",
    "l_shape",
    "mander_confined",
    "polygon",
    "rectangle",
    "sand_concrete",
    "steel_box",
    "steel_i",
    "t_shape",
    "wall",
]
