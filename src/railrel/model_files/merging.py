"""One model from the parts in several files."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from railrel.errors import InputError
from railrel.systems.event_trees.model import RiskModel
from railrel.systems.model import Dependence, Event, Gate, SystemModel

_Named = TypeVar("_Named", Event, Gate, Dependence)


def add_once(known: dict[str, _Named], item: _Named) -> None:
    if item.name in known:
        cause = f"'{item.name}' is also defined at {known[item.name].place}"
        raise InputError(item.place, cause, "Remove or rename one of them.")
    known[item.name] = item


def merge_models(parts: Sequence[SystemModel]) -> SystemModel:
    """The first name and description that are given count."""
    events: dict[str, Event] = {}
    gates: dict[str, Gate] = {}
    groups: dict[str, Dependence] = {}
    timed = [part for part in parts if part.mission_times]
    for part in parts:
        for event in part.events.values():
            add_once(events, event)
        for gate in part.gates.values():
            add_once(gates, gate)
        for group in part.dependences:
            add_once(groups, group)
        if part.time_unit != parts[0].time_unit:
            cause = f"is in {part.time_unit}, but {parts[0].place} is in {parts[0].time_unit}"
            raise InputError(part.place, cause, "Use one time unit in all files of a model.")
        if part.mission_times and part.mission_times != timed[0].mission_times:
            cause = f"its mission time is not that of {timed[0].place}"
            raise InputError(part.place, cause, "State it in one file only.")
    return replace(
        parts[0],
        name=next((part.name for part in parts if part.name), ""),
        description=next((part.description for part in parts if part.description), ""),
        risk=_merge_risk(part.risk for part in parts),
        notes=tuple(note for part in parts for note in part.notes),
        warnings=tuple(warning for part in parts for warning in part.warnings),
        events=events,
        gates=gates,
        dependences=tuple(groups.values()),
        tops=tuple(dict.fromkeys(top for part in parts for top in part.tops)),
        top_places={top: place for part in parts for top, place in part.top_places.items()},
        mission_times=timed[0].mission_times if timed else (),
    )


def _merge_risk(models: Iterable[RiskModel]) -> RiskModel:
    """One model from those of its YAML and XML files. Only YAML has more than event trees."""
    merged = RiskModel()
    for model in models:
        for tree in model.event_trees:
            for other in merged.event_trees:
                if other.name == tree.name:
                    cause = f"'{tree.name}' is also given at {other.place}"
                    raise InputError(tree.place, cause, "Remove or rename one of them.")
        trees = merged.event_trees + model.event_trees
        has_settings = replace(model, event_trees=()) != RiskModel()
        merged = replace(model if has_settings else merged, event_trees=trees)
    return merged
