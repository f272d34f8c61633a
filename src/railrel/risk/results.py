"""What solving a model's event trees and fuzzy top events gives."""

from dataclasses import dataclass
from typing import Literal

from railrel.risk.fuzzy import Cuts


@dataclass(frozen=True)
class RankedCutSet:
    events: tuple[str, ...]
    probability: Cuts


@dataclass(frozen=True)
class FuzzyImportance:
    event: str
    description: str
    basis: str
    probability: Cuts
    importance: float
    """FII: how far the top event moves with the event at 0."""
    uncertainty_importance: float
    """FUI: how far it moves with the event at its mode."""


@dataclass(frozen=True)
class FuzzyTop:
    name: str
    probability: Cuts
    importances: tuple[FuzzyImportance, ...]
    """By falling FII."""
    cut_sets: tuple[RankedCutSet, ...] = ()
    """By falling ranking value."""
    remark: str = ""
    """What the cut sets and importances leave out."""


@dataclass(frozen=True)
class Scenario:
    name: str
    description: str
    paths: tuple[str, ...]
    probability: Cuts
    frequency: Cuts | None
    severity_class: str | None
    severity: Cuts | None
    risk: Cuts | None

    @property
    def ranking_value(self) -> float:
        return (self.risk or self.frequency or self.probability).ranking_value


@dataclass(frozen=True)
class SolvedTree:
    name: str
    description: str
    basis: Literal["frequency", "initiating_event", "demand"]
    initiating_event: str | None
    scenarios: tuple[Scenario, ...]
    """In the order of the tree."""
    risk: Cuts | None
    """The total, with each fork adding up to one."""
    interval_risk: Cuts | None
    """The total as the sum of the paths' intervals."""
    independent: "SolvedTree | None" = None
    """At the modes and without common cause, if the model has any."""
    caution: str = ""
    """Why the results may be far below the risk of the mission."""
    lacks_log_bounds: bool = False
    """The bounds of what it takes from the log passed the node limit, and are left out."""

    @property
    def is_fuzzy(self) -> bool:
        results = (item.risk or item.frequency or item.probability for item in self.scenarios)
        return not all(cuts.is_crisp for cuts in results)


@dataclass(frozen=True)
class RiskResults:
    time: float
    severity_unit: str
    tops: tuple[FuzzyTop, ...]
    trees: tuple[SolvedTree, ...]
