"""A model as the YAML that `reading` takes."""

from collections import Counter
from typing import Any

import yaml

from railrel.errors import InputError
from railrel.model_files.yaml_format.writing_event_trees import fuzzy_data, risk_data
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.model import (
    DIAGRAM_KINDS,
    Beta,
    Dependence,
    Distribution,
    Event,
    FittedGroup,
    Gate,
    House,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)
from railrel.systems.references import event_tree_references

Data = dict[str, Any]

_MOST_NESTING = 4


def write_yaml(model: SystemModel) -> str:
    gates = _GateWriter(model)
    has_diagram = any(gate.kind in DIAGRAM_KINDS for gate in model.gates.values())
    has_named_inline = any(model.gates[name].is_inline for name in gates.named)
    data = _present(
        name=model.name,
        description=model.description,
        time_unit=None if model.time_unit == "hours" else model.time_unit,
        mission_time=list(model.mission_times),
        top=list(model.top_names() if has_named_inline else model.tops),
        diagram=gates.section(is_diagram=True),
        gates=gates.section(is_diagram=False),
        **{"blocks" if has_diagram else "events": {n: _event(e) for n, e in model.events.items()}},
        dependence={group.name: _dependence(group) for group in model.dependences},
        **risk_data(model.risk),
    )
    return yaml.safe_dump(
        data, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )


def _present(**fields: Any) -> Data:
    return {key: value for key, value in fields.items() if value not in (None, "", [], {})}


class _GateWriter:
    """An inline gate goes back inside the gate that uses it, if nothing else refers to it."""

    def __init__(self, model: SystemModel) -> None:
        self.gates = model.gates
        self.uses = Counter(name for gate in model.gates.values() for name in _references(gate))
        self.uses.update(name for name, _ in event_tree_references(model))
        self.uses.update(name for group in model.dependences for name in group.names())
        self.uses.update(model.tops)
        self.nested: set[str] = set()
        for gate in (gate for gate in model.gates.values() if not gate.is_inline):
            self._nest(gate, 1)
        self.named = [name for name in model.gates if name not in self.nested]

    def section(self, is_diagram: bool) -> Data:
        gates = (self.gates[name] for name in self.named)
        return {g.name: self._gate(g) for g in gates if (g.kind in DIAGRAM_KINDS) == is_diagram}

    def _nest(self, gate: Gate, depth: int) -> None:
        for inner in (self.gates[name] for name in gate.inputs if name in self.gates):
            is_alike = (inner.kind in DIAGRAM_KINDS) == (gate.kind in DIAGRAM_KINDS)
            if (
                inner.is_inline
                and is_alike
                and self.uses[inner.name] == 1
                and depth < _MOST_NESTING
            ):
                self.nested.add(inner.name)
                self._nest(inner, depth + 1)

    def _input(self, name: str) -> Any:
        return self._gate(self.gates[name]) if name in self.nested else name

    def _gate(self, gate: Gate) -> Data:
        inputs = [self._input(name) for name in _references(gate)]
        if gate.kind == "network":
            inputs = [
                {"from": link.start, "to": link.end, "block": block}
                if link.is_one_way
                else {"between": [link.start, link.end], "block": block}
                for link, block in zip(gate.links, inputs, strict=True)
            ]
        condition = inputs.pop() if gate.kind == "inhibit" else None
        return _present(
            description=gate.description, **{gate.kind: inputs}, k=gate.k, condition=condition
        )


def _references(gate: Gate) -> list[str]:
    return [link.block for link in gate.links] or list(gate.inputs)


def _event(event: Event) -> Data:
    is_stated = isinstance(event.law, FittedGroup) and event.law.has_stated_copies
    return _present(
        **_law(event),
        copies=event.copies if is_stated or event.copies != 1 else None,
        needed=event.needed,
        undeveloped=event.is_undeveloped or None,
        description=event.description,
    )


def _law(event: Event) -> Data:
    law = event.law
    if law is None:
        return {}
    if isinstance(law, Probability):
        return {"probability": law.value}
    if isinstance(law, House):
        return {"house": law.occurs}
    if isinstance(law, FuzzyNumber):
        return {"fuzzy": fuzzy_data(law)}
    if isinstance(law, Rate):
        return {"rate": law.rate, "mttr": law.mttr, "initial": law.initial or None}
    if isinstance(law, PeriodicTest):
        tests = {"test_interval": law.interval, "first_test": law.first_test}
        return {"rate": law.rate, **tests, "mttr": law.mttr or None}
    if isinstance(law, Distribution):
        return {
            "distribution": law.family,
            **law.parameters,
            "state": "in_service" if law.is_in_service else None,
            "age": law.age or None,
            "delay": law.delay or None,
            "mttr": law.mttr,
        }
    if isinstance(law, FittedGroup):
        group = {"fitted": law.subsystem, "component": law.component, "state": law.state}
        return {**group, "age": law.age, "mttr": law.mttr, "fuzzy": law.is_fuzzy}
    raise InputError(
        event.place,
        f"the law of '{event.name}' is an Open-PSA expression that YAML has no form for",
        "Keep this event in its XML file, which can be read together with YAML files.",
    )


def _dependence(group: Dependence) -> Data:
    couplings: list[Any] = [
        {"from": link.source, "to": link.target, **_beta(link.beta)} for link in group.couplings
    ]
    return _present(
        description=group.description,
        **{group.kind: couplings or list(group.members)},
        **(_beta(group.beta) if group.beta else {}),
        factors=list(group.factors),
        staggered=group.is_staggered if group.kind == "alpha_factor" else None,
        splits="probability" if group.splits_probability else None,
    )


def _beta(beta: Beta) -> Data:
    if beta.estimate:
        return {"beta": {"from_log": beta.estimate}}
    return {"beta": beta.value, "basis": beta.basis}
