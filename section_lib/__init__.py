"""Fibre sections of reinforced concrete and steel: strength, ductility and hinge laws, in kN and m."""

from importlib import import_module
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from section_lib.analyses.cantilever import cantilever
    from section_lib.analyses.interaction import (
        interaction_curve,
        interaction_surface,
        moment_contour,
        utilisation,
    )
    from section_lib.analyses.plastic_hinge import (
        displacement_ductility,
        priestley_hinge_length,
        spread_hinge_length,
    )
    from section_lib.analyses.slender import slender_interaction
    from section_lib.analyses.stress_strain import stress_strain
    from section_lib.analyses.yield_polygon import yield_polygon
    from section_lib.codes.aci318 import aci_magnifier, aci_sway_magnifier
    from section_lib.codes.asce41 import (
        asce41_concrete_beam,
        asce41_concrete_column,
        asce41_steel_beam,
        asce41_steel_column,
    )
    from section_lib.codes.capacity_design import (
        displacement_demand,
        fibre_ductility,
        mechanism_demand,
        strong_column,
    )
    from section_lib.codes.ec2 import ec2_nominal_curvature, ec2_nominal_stiffness
    from section_lib.codes.ec8 import ec8_beam_ductility, ec8_column_ductility, ec8_ductility_demand
    from section_lib.codes.effective_stiffness import effective_stiffness, regression_stiffness
    from section_lib.codes.rpa2024 import rpa_ductility_demand, rpa_wall_check
else:

    def __getattr__(name: str) -> object:
        """Import an analysis when it is first used, so that a frame starts without them."""
        for module in _ANALYSES if name in __all__ else ():
            if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


_ANALYSES = (
    "analyses.cantilever",
    "analyses.interaction",
    "analyses.plastic_hinge",
    "analyses.slender",
    "analyses.stress_strain",
    "analyses.yield_polygon",
    "codes.aci318",
    "codes.asce41",
    "codes.capacity_design",
    "codes.ec2",
    "codes.ec8",
    "codes.effective_stiffness",
    "codes.rpa2024",
)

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
    "aci_magnifier",
    "aci_sway_magnifier",
    "asce41_concrete_beam",
    "asce41_concrete_column",
    "asce41_steel_beam",
    "asce41_steel_column",
    "cantilever",
    "circle",
    "displacement_demand",
    "displacement_ductility",
    "ec2_block",
    "ec2_concrete",
    "ec2_confined",
    "ec2_nominal_curvature",
    "ec2_nominal_stiffness",
    "ec8_beam_ductility",
    "ec8_column_ductility",
    "ec8_ductility_demand",
    "effective_stiffness",
    "fibre_ductility",
    "interaction_curve",
    "interaction_surface",
    "kent_park_confined",
    "l_shape",
    "mander_confined",
    "mechanism_demand",
    "moment_contour",
    "polygon",
    "priestley_hinge_length",
    "rectangle",
    "regression_stiffness",
    "rpa_ductility_demand",
    "rpa_wall_check",
    "sand_concrete",
    "slender_interaction",
    "spread_hinge_length",
    "steel_box",
    "steel_i",
    "stress_strain",
    "strong_column",
    "t_shape",
    "utilisation",
    "wall",
    "yield_polygon",
]
