"""Exact analysis of Boolean structures by decision diagrams.

State the structure in a `Logic`, compile it once into a `Diagram`, and evaluate that for any
arrays of event probabilities. Events are independent: dependence is modelled by sharing them.
"""

from railrel.systems.engine.diagram import Diagram
from railrel.systems.engine.limits import TooLargeError
from railrel.systems.engine.logic import FALSE, TRUE, Effect, Formula, Logic

__all__ = [
    "FALSE",
    "TRUE",
    "Diagram",
    "Effect",
    "Formula",
    "Logic",
    "TooLargeError",
]
