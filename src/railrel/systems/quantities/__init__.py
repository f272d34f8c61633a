"""The probability of each variable of a structure over time."""

from railrel.systems.quantities.evaluation import Evaluation
from railrel.systems.quantities.quantifier import Quantifier

__all__ = ["Evaluation", "Quantifier"]
