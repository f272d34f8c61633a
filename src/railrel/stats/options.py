"""What the user may set about the analysis, and the margins that are fixed."""

from dataclasses import dataclass

NEAR_TIE = 2.0
"""Models whose AICc differ by less cannot be told apart."""
CLEARLY_BETTER = 4.0
"""The gain in AICc for which a repairable group's constant rate is given up. Bounds cover every
rival within this of the selected model."""
LIKELIHOOD_RATIO_UP_TO = 300
"""With more failures, Wald bounds are as good."""


@dataclass(frozen=True)
class Options:
    confidence: float = 0.95
    significance: float = 0.05
    minimum_failures: int = 5

    @property
    def misfit_level(self) -> float:
        """Saying that a model does not fit takes stronger evidence than choosing between two."""
        return self.significance / 5


@dataclass(frozen=True)
class Override:
    """What the user knows about one group."""

    model: str | None = None
    prior_mtbf: float | None = None
    prior_weight: float = 1.0
    """The number of failures that the prior is worth."""
