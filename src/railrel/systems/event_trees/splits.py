"""An event tree with its subtrees and placeholders filled in.

Here a fork of the model has become a `Split`, and each of its branches an `Arm`.
"""

from dataclasses import dataclass, replace

from railrel.errors import InputError
from railrel.systems.event_trees.model import Condition, FuzzyNumber, Outcome

# Decimal fractions that add up to one need not do so in binary.
ROUNDING = 1e-12

HouseSettings = tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class Clause:
    """All of `conditions` hold under the `houses`; or, if not `holds`, at least one does not."""

    conditions: tuple[Condition, ...]
    houses: HouseSettings = ()
    holds: bool = True

    def negated(self) -> "Clause":
        return replace(self, holds=not self.holds)


@dataclass(frozen=True, eq=False)
class Arm:
    """A branch: taken with `weight` (None: certainly) where all `clauses` are true."""

    state: str
    weight: FuzzyNumber | None
    takes_rest: bool
    """Its weight is what the other arms' weights leave."""
    clauses: tuple[Clause, ...]
    house_events: tuple[str, ...]
    """The house events that the branch sets."""
    then: "Split | Outcome"
    place: str


@dataclass(frozen=True, eq=False)
class Split:
    question: str
    arms: tuple[Arm, ...]
    tolerance: float | None
    """None where the arms need not add up to one."""
    place: str


def check_sum(split: Split, total: float, remedy: str = "") -> None:
    if split.tolerance is not None and abs(total - 1) > split.tolerance + ROUNDING:
        raise InputError(
            split.place,
            f"the branches of '{split.question}' add up to {total:.6g}, not to 1 within the "
            f"tolerance of {split.tolerance:g}",
            remedy
            or "Correct them, give one branch `probability: rest`, or raise the event tree's "
            "`tolerance`.",
        )
