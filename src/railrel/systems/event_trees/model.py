"""Fuzzy numbers and event trees as a model file states them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

DEFAULT_TOLERANCE = 0.001
DEFAULT_ALPHA_STEPS = 10


@dataclass(frozen=True)
class FuzzyNumber:
    """A triangle, crisp if its corners coincide. As an event's law it is a probability."""

    low: float
    mode: float
    high: float
    basis: str = ""
    """Where the numbers come from, such as an error factor or the ratings."""
    place: str = field(default="", compare=False)

    @classmethod
    def crisp(cls, value: float, place: str = "") -> "FuzzyNumber":
        return cls(value, value, value, place=place)

    @property
    def is_crisp(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True)
class Condition:
    """An event or gate of the model occurs, or does not."""

    name: str
    occurs: bool = True


@dataclass(frozen=True)
class Outcome:
    """The end of a path. Paths that end in the same named sequence are added up."""

    sequence: str | None = None
    """None: the path is a sequence of its own, numbered in the order of the tree."""
    severity: str | None = None
    description: str = ""
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class SubtreeUse:
    """Go on in a named subtree, with its placeholders standing for `bindings`."""

    name: str
    bindings: Mapping[str, str | FuzzyNumber] = field(default_factory=dict)
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Branch:
    """One step of a path: taken with `probability`, and only if all `conditions` hold."""

    state: str
    then: "Fork | Outcome | SubtreeUse | Branch"
    probability: FuzzyNumber | str | None = None
    """A number is independent of all else. Text is an event, a gate or a $placeholder."""
    conditions: tuple[Condition, ...] = ()
    is_rest: bool = False
    """Taken when no other branch of its fork is."""
    house_events: Mapping[str, bool] = field(default_factory=dict)
    """Set for this branch's conditions and all that follow."""
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Fork:
    question: str
    branches: tuple[Branch, ...]
    place: str = field(default="", compare=False)


Step = Fork | Outcome | SubtreeUse | Branch


@dataclass(frozen=True)
class EventTree:
    name: str
    start: Step
    initiating_event: str | FuzzyNumber | None = None
    """An event or gate, or a probability. With no `frequency` either, results are per demand."""
    frequency: str | FuzzyNumber | None = None
    """Demands per mission: a number, or an event whose expected count of failures it is."""
    subtrees: Mapping[str, Step] = field(default_factory=dict)
    tolerance: float | None = DEFAULT_TOLERANCE
    """How far a fork's branches may be from adding up to one. None: they need not."""
    prefix: str = "S"
    """Starts the names of numbered sequences."""
    description: str = ""
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class RiskModel:
    """The event trees and severities of a system model, which `railrel.risk` solves."""

    event_trees: tuple[EventTree, ...] = ()
    severities: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    severity_unit: str = ""
    alpha_steps: int = DEFAULT_ALPHA_STEPS
