"""Event trees and fuzzy numbers as the plain data of a YAML model file."""

from collections.abc import Mapping
from typing import Any

from railrel.model_files.yaml_format.event_trees import REST, UNCHECKED
from railrel.systems.event_trees.model import (
    DEFAULT_ALPHA_STEPS,
    DEFAULT_TOLERANCE,
    Branch,
    EventTree,
    Fork,
    FuzzyNumber,
    Outcome,
    RiskModel,
    Step,
)


def fuzzy_data(number: FuzzyNumber) -> list[float]:
    return [number.low, number.mode, number.high]


def risk_data(risk: RiskModel) -> dict[str, Any]:
    subtrees: dict[str, Any] = {}
    trees = {}
    for tree in risk.event_trees:
        # Open-PSA names its subtrees within a tree; a YAML model names them once for all trees.
        writer = _StepWriter({})
        own = {name: writer.step(step) for name, step in tree.subtrees.items()}
        if any(subtrees.get(name, data) != data for name, data in own.items()):
            writer = _StepWriter({name: f"{tree.name}.{name}" for name in own})
            own = {writer.names[name]: writer.step(step) for name, step in tree.subtrees.items()}
        subtrees.update(own)
        trees[tree.name] = _tree_data(tree, writer)
    return _present(
        severity_unit=risk.severity_unit,
        alpha_steps=None if risk.alpha_steps == DEFAULT_ALPHA_STEPS else risk.alpha_steps,
        severities={name: _value(number) for name, number in risk.severities.items()},
        event_trees=trees,
        subtrees=subtrees,
    )


def _tree_data(tree: EventTree, writer: "_StepWriter") -> dict[str, Any]:
    tolerance = UNCHECKED if tree.tolerance is None else tree.tolerance
    data = _present(
        description=tree.description,
        initiating_event=_value(tree.initiating_event),
        frequency=_value(tree.frequency),
        tolerance=None if tolerance == DEFAULT_TOLERANCE else tolerance,
        prefix=None if tree.prefix == EventTree.prefix else tree.prefix,
    )
    return {**data, "tree": writer.step(tree.start)}


class _StepWriter:
    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names

    def step(self, step: Step) -> Any:
        if isinstance(step, Outcome):
            data = _present(
                severity=step.severity, sequence=step.sequence, description=step.description
            )
            return step.severity if data.keys() == {"severity"} else data
        if isinstance(step, Fork):
            branches = {branch.state: self.step(branch) for branch in step.branches}
            return {"question": step.question, "branches": branches}
        if isinstance(step, Branch):
            return {**_chance_data(step), "then": self.step(step.then)}
        bindings = {name: _value(value) for name, value in step.bindings.items()}
        return _present(**{"subtree": self.names.get(step.name, step.name), "with": bindings})


def _chance_data(branch: Branch) -> dict[str, Any]:
    return _present(
        probability=REST if branch.is_rest else _value(branch.probability),
        when=[condition.name for condition in branch.conditions if condition.occurs],
        unless=[condition.name for condition in branch.conditions if not condition.occurs],
        house_events=dict(branch.house_events),
    )


def _value(value: FuzzyNumber | str | None) -> Any:
    if isinstance(value, FuzzyNumber):
        return value.mode if value.is_crisp else fuzzy_data(value)
    return value


def _present(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value not in (None, "", [], {})}
