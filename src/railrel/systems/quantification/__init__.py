"""The probability of each variable of a structure over time."""

from railrel.systems.quantification.evaluation import Evaluation
from railrel.systems.quantification.quantifier import Quantifier

__all__ = ["Evaluation", "Quantifier"]
