"""A block with copies, split into the units that fail separately."""

from typing import NamedTuple

from railrel.systems.model import Dependence, Event, SystemModel


class Unit(NamedTuple):
    """What fails as one: an event, one of its copies, or all its copies in series."""

    name: str
    event: str
    copies: int = 1
    position: int | None = None
    """Which of the copies it is, from 0."""


def copy_count(event: Event) -> int:
    if event.copies == "all":
        raise TypeError("the number of copies is unknown: bind the model to its project first")
    return event.copies


def is_redundant(event: Event) -> bool:
    return event.needed is not None and event.needed != event.copies


def units_of(event: Event, is_split: bool = False) -> tuple[Unit, ...]:
    """Copies in series count as one unit, unless `is_split` asks for each."""
    count = copy_count(event)
    if count > 1 and (is_split or is_redundant(event)):
        return tuple(Unit(f"{event.name} #{n + 1}", event.name, 1, n) for n in range(count))
    return (Unit(event.name, event.name, count),)


def group_units(group: Dependence, model: SystemModel) -> tuple[Unit, ...]:
    """A group that names one block is a group of that block's copies."""
    is_alone = len(group.members) == 1
    return tuple(unit for name in group.members for unit in units_of(model.events[name], is_alone))
