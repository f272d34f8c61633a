"""A model rewritten as plain gates over independent variables, which is all that the engine knows.

Each name of the model stays the name of a gate, a variable or a house event here.
"""

from railrel.systems.structure.building import build_structure
from railrel.systems.structure.plain import Flags, Structure, Variable
from railrel.systems.structure.units import Unit, copy_count, group_units, is_redundant, units_of

__all__ = [
    "Flags",
    "Structure",
    "Unit",
    "Variable",
    "build_structure",
    "copy_count",
    "group_units",
    "is_redundant",
    "units_of",
]
