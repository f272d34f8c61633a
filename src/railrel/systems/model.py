"""A system model as a file states it: events, gates and dependence groups.

Everything is in terms of failure: an event or gate is true when its block has failed. Times are in
the model's `time_unit` and rates are per that unit. `checks.check_model` says what is valid.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from railrel.families import family_named
from railrel.families.base import (
    Family,
)
from railrel.systems.event_trees.model import FuzzyNumber, RiskModel

Array = NDArray[np.float64]

DEFAULT_MISSION_HOURS = 8760.0
HOURS_IN = {"hours": 1.0, "days": 24.0, "years": 8760.0}
TIME_UNITS = (*HOURS_IN, "operating_hours", "kilometres", "miles", "cycles")


@dataclass(frozen=True)
class Probability:
    value: float


@dataclass(frozen=True)
class House:
    """A switch of the model: certainly true or certainly false."""

    occurs: bool


@dataclass(frozen=True)
class Rate:
    """A constant failure rate. With `mttr` the item is repaired, at the rate 1 / mttr."""

    rate: float
    mttr: float | None = None
    initial: float = 0.0
    """The probability of being failed at time 0."""


@dataclass(frozen=True)
class PeriodicTest:
    """A hidden failure that tests at `first_test`, and every `interval` after it, reveal."""

    rate: float
    interval: float
    first_test: float
    mttr: float = 0.0


@dataclass(frozen=True)
class FleetAges:
    """The assets in service by age, youngest first. Counts need not be whole."""

    ages: tuple[float, ...]
    counts: tuple[float, ...]
    is_whole: bool
    """The block's copies are these very assets. If not, each is one of them taken at random."""
    is_even: bool = False
    """Other blocks are the rest of them, and each copy has its share of every age."""

    def are_all_in(self, copies: int) -> bool:
        """Whether so many copies in series hold every age for certain, and not by chance."""
        return self.is_even or (self.is_whole and copies > 1)


@dataclass(frozen=True)
class Distribution:
    """A model of `railrel.families`, for an item that works at `age` as the mission starts."""

    family: str
    parameters: Mapping[str, float]
    age: float = 0.0
    delay: float = 0.0
    """The time into the mission before which it cannot fail."""
    mttr: float | None = None
    is_in_service: bool = False
    """Of unknown age: met at a random moment in a long run of failures and renewals."""
    fleet: FleetAges | None = None
    """Of a trend whose assets differ in age. `age` is then the greatest."""

    @property
    def model(self) -> Family:
        return family_named(self.family)(**self.parameters)


@dataclass(frozen=True)
class FittedGroup:
    """The model that the pipeline chose for a group of the log."""

    subsystem: str
    component: str | None = None
    state: Literal["new", "in_service"] | None = None
    """None: in service if the group is repairable, new if it comes from a life table."""
    age: float | None = None
    """A known age, which stands in place of `state`."""
    mttr: float | Literal["log"] | None = None
    is_fuzzy: bool | None = None
    """The event is also a fuzzy number, from its group's bounds. None: in event trees only."""
    has_stated_copies: bool = False
    """The model says how many assets the block is, if only that it is one."""

    # Known once the model is bound to a log:
    counts: Literal["assets", "units", "systems"] = "assets"
    """What the block's copies are: units of a life table, or a log that names no asset."""
    assets_in_service: int = 1
    shares_fleet: bool = False
    """The block has an even share of the ages of a fleet that it makes up with other blocks."""
    is_current: bool = False
    """The law is at the group's current rate, and not at that of its model of the whole log."""

    @property
    def is_as_it_stands(self) -> bool:
        """In service at the end of the log, and neither new nor of a given age."""
        return self.age is None and self.state == "in_service"

    @property
    def key(self) -> tuple[str, str | None]:
        return self.subsystem, self.component


@dataclass(frozen=True)
class Curve:
    """Any other probability over time, such as an Open-PSA expression of the mission time."""

    probability: Callable[[Array], Array]
    source: str = ""
    """The Open-PSA XML that gives it."""


Law = Probability | House | Rate | PeriodicTest | Distribution | FittedGroup | Curve | FuzzyNumber


@dataclass(frozen=True)
class Event:
    """A basic event or block. Without a law it has cut sets but no probability."""

    name: str
    law: Law | None = None
    description: str = ""
    is_undeveloped: bool = False
    copies: int | Literal["all"] = 1
    """How many like assets the block is; `all` is the fitted group's assets in service."""
    needed: int | None = None
    """How many of the copies must work. None: every one."""
    fitted: FittedGroup | None = None
    """Once the model is bound to a log: the group that `law` came from."""
    place: str = field(default="", compare=False)


FAULT_TREE_KINDS = ("and", "or", "at_least", "not", "xor", "priority_and", "inhibit")
DIAGRAM_KINDS = ("series", "parallel", "k_out_of_n", "network")


@dataclass(frozen=True)
class Link:
    """A block between two junctions of a network, which runs from `in` to `out`."""

    start: str
    end: str
    block: str
    is_one_way: bool = False


@dataclass(frozen=True)
class Gate:
    """A gate of a fault tree or an arrangement of blocks.

    `at_least` fails when `k` inputs have; `k_out_of_n` works while `k` inputs do. `xor` takes two
    inputs, `inhibit` an input and then its condition, `priority_and` its inputs in their order.
    A network's inputs are the blocks of its `links`. An `or` of one input is that input.
    """

    name: str
    kind: str
    inputs: tuple[str, ...]
    k: int | None = None
    links: tuple[Link, ...] = ()
    description: str = ""
    is_inline: bool = False
    """Written inside another gate or an event tree, and named by the reader. Never a top event."""
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Beta:
    """A beta and what it rests on. With `estimate`, the project supplies the value."""

    value: float | None
    basis: str = "assumed"
    estimate: str | None = None
    """The name of an estimate from the log."""
    bounds: tuple[float, float] | None = None
    """Those of that estimate."""
    members: float = 0
    """How many members that estimate had under observation at a time."""


@dataclass(frozen=True)
class Coupling:
    """`beta` times the hazard of `source` is added to that of `target`."""

    source: str
    target: str
    beta: Beta


COUPLING_KINDS = ("hazard_coupling", "interactive_failure")
SUBSET_KINDS = (
    "beta_factor",
    "multiple_greek_letter",
    "alpha_factor",
    "phi_factor",
    "basic_parameter",
)
JOINT_KINDS = ("square_root", "mutually_exclusive")


@dataclass(frozen=True)
class Dependence:
    """Members that do not fail independently. A member's law includes its common causes.

    The coupling kinds take `couplings` and `beta_factor` takes `beta`. For m members `factors` are
    beta, gamma, ... (m - 1 of them) in `multiple_greek_letter`; alpha or phi 1 to m in
    `alpha_factor` and `phi_factor`; and Q 1 to m in `basic_parameter`.
    """

    name: str
    kind: str
    members: tuple[str, ...] = ()
    beta: Beta | None = None
    factors: tuple[float, ...] = ()
    couplings: tuple[Coupling, ...] = ()
    is_staggered: bool = False
    splits_probability: bool = False
    """Share out the members' probability, as Open-PSA does, and not their hazard."""
    description: str = ""
    place: str = field(default="", compare=False)

    def names(self) -> tuple[str, ...]:
        ends = (name for link in self.couplings for name in (link.source, link.target))
        return self.members or tuple(dict.fromkeys(ends))

    def affected(self) -> tuple[str, ...]:
        return self.members or tuple(dict.fromkeys(link.target for link in self.couplings))

    def betas(self) -> list[Beta]:
        return [self.beta] if self.beta else [link.beta for link in self.couplings]

    def with_betas(self, change: Callable[[Beta], Beta]) -> "Dependence":
        couplings = tuple(replace(link, beta=change(link.beta)) for link in self.couplings)
        return replace(self, beta=self.beta and change(self.beta), couplings=couplings)


@dataclass(frozen=True)
class SystemModel:
    """Events and gates share one set of names."""

    name: str
    events: Mapping[str, Event] = field(default_factory=dict)
    gates: Mapping[str, Gate] = field(default_factory=dict)
    dependences: tuple[Dependence, ...] = ()
    tops: tuple[str, ...] = ()
    """As stated. If none is, every named gate that no other gate uses is a top event."""
    mission_times: tuple[float, ...] = ()
    """As stated; the first is the one for cut sets and importances."""
    time_unit: str = "hours"
    description: str = ""
    risk: RiskModel = field(default_factory=RiskModel)
    place: str = field(default="", compare=False)
    top_places: Mapping[str, str] = field(default_factory=dict, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What was assumed in reading its files."""
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """Where its files may mean something else than was read."""

    def top_names(self) -> tuple[str, ...]:
        if self.tops:
            return self.tops
        used = {name for gate in self.gates.values() for name in gate.inputs}
        named = (gate.name for gate in self.gates.values() if not gate.is_inline)
        return tuple(name for name in named if name not in used)

    def below(self, names: Iterable[str]) -> list[str]:
        """`names` and every node under them, from the top down and depth first."""
        met: dict[str, None] = {}
        pending = list(names)[::-1]
        while pending:
            name = pending.pop()
            if name not in met and name in self.gates:
                pending.extend(reversed(self.gates[name].inputs))
            met[name] = None
        return list(met)

    def laws_below(self, names: Iterable[str]) -> list[Law | None]:
        return [self.events[name].law for name in self.below(names) if name in self.events]

    def fitted_groups(self) -> list[tuple[str, str | None]]:
        """Of a bound model: the subsystem and component of each group that it rests on."""
        return list(dict.fromkeys(e.fitted.key for e in self.events.values() if e.fitted))

    def from_log(self) -> list[str]:
        """The events whose law or beta the log supplies, and which therefore have bounds."""
        estimated = (g for g in self.dependences if any(beta.bounds for beta in g.betas()))
        names = [name for group in estimated for name in group.affected()]
        return [*names, *(name for name, event in self.events.items() if event.fitted)]

    def without_dependence(self) -> "SystemModel":
        return replace(self, dependences=())
