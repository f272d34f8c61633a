"""What makes a model valid, whichever format it came in."""

from railrel.systems.checks.dependence import check_dependence
from railrel.systems.checks.events import check_copies
from railrel.systems.checks.names import check_model, check_names

__all__ = ["check_copies", "check_dependence", "check_model", "check_names"]
