"""A system model as Open-PSA XML."""

import json
import math

from railrel.errors import InputError
from railrel.families.log_linear import LogLinear
from railrel.families.weibull import PowerHazard
from railrel.model_files.open_psa.common_cause import KINDS, factor_levels
from railrel.model_files.open_psa.elements import OWN_MEMBER, OWN_SETTINGS
from railrel.model_files.open_psa.expressions import TIME, Term, Value, as_xml
from railrel.model_files.open_psa.markup import Identifiers, Lines, definition, element, joined
from railrel.model_files.open_psa.writing_event_trees import EventTreeWriter
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.model import (
    Curve,
    Dependence,
    Distribution,
    Event,
    Gate,
    House,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)

_MODELS = {kind: model for model, kind in KINDS.items()}
_KEEP_AS_YAML = "Keep this model in YAML, or state this part in a form that Open-PSA has."


def model_as_xml(model: SystemModel) -> str:
    return _Writer(model).document()


class _Writer:
    def __init__(self, model: SystemModel) -> None:
        self._model = model
        self._ids = Identifiers([*model.events, *model.gates])
        self._grouped = {member for group in model.dependences for member in group.members}

    def document(self) -> str:
        model, others = self._model, Identifiers()
        trees = EventTreeWriter(model, self._ids, self._reference)
        body = trees.lines()
        gates = joined(self._gate(gate) for gate in model.gates.values())
        body += element("define-fault-tree", gates, name=others.of(model.name)) if gates else []
        body += joined(self._group(group, others) for group in model.dependences)
        events = [event for event in model.events.values() if event.name not in self._grouped]
        body += element("model-data", joined(map(self._event, events)) + trees.weights)
        root = definition(
            "opsa-mef", others.of(model.name), model.name, body, model.description, self._settings()
        )
        return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *root, ""])

    def _settings(self) -> dict[str, str]:
        model = self._model
        # Every gate is written with a name, so an inline one that nothing uses would be a top.
        has_inline = any(gate.is_inline for gate in model.gates.values())
        tops = model.top_names() if has_inline else model.tops
        if not tops and not model.mission_times and model.time_unit == "hours":
            return {}
        own = {"tops": tops, "mission_times": model.mission_times, "time_unit": model.time_unit}
        return {OWN_SETTINGS: json.dumps(own, ensure_ascii=False)}

    def _reference(self, name: str) -> Lines:
        event = self._model.events.get(name)
        kind = "house-event" if event and isinstance(event.law, House) else "basic-event"
        return element(kind if event else "gate", name=self._ids.of(name))

    def _gate(self, gate: Gate) -> Lines:
        kind, names = gate.kind, gate.inputs
        if kind == "at_least" and gate.k in (1, len(names)):
            kind = "or" if gate.k == 1 else "and"
        if kind not in ("and", "or", "at_least", "not", "xor"):
            raise InputError(gate.place, f"Open-PSA has no {kind} gate", _KEEP_AS_YAML)
        if kind in ("and", "or"):
            names = tuple(dict.fromkeys(names))
        formula = joined(map(self._reference, names))
        if kind == "at_least":
            formula = element("atleast", formula, min=str(gate.k))
        elif kind == "not" or len(names) > 1:
            formula = element(kind, formula)
        identifier = self._ids.of(gate.name)
        return definition("define-gate", identifier, gate.name, formula, gate.description)

    def _event(self, event: Event) -> Lines:
        identifier, label = self._ids.of(event.name), event.description
        if isinstance(event.law, House):
            constant = element("constant", value=str(event.law.occurs).lower())
            return definition("define-house-event", identifier, event.name, constant, label)
        noted = {"flavor": "undeveloped"} if event.is_undeveloped else {}
        return definition("define-basic-event", identifier, event.name, _law(event), label, noted)

    def _group(self, group: Dependence, others: Identifiers) -> Lines:
        members = [self._model.events[name] for name in group.members]
        laws = {tuple(_law(member)) for member in members} if group.kind in _MODELS else set()
        if len(laws) != 1 or () in laws or group.is_staggered:
            cause = f"Open-PSA has no {group.kind} group like '{group.name}'"
            remedy = f"Its groups have members of one law, and no staggering. {_KEEP_AS_YAML}"
            raise InputError(group.place, cause, remedy)
        if not (group.splits_probability or isinstance(members[0].law, Probability)):
            cause = f"'{group.name}' shares out a hazard, and an Open-PSA group a probability"
            raise InputError(group.place, cause, _KEEP_AS_YAML)
        factors = group.factors
        if group.beta:
            if group.beta.value is None:
                cause = f"the beta of '{group.name}' has no value"
                raise InputError(group.place, cause, "Give it a number.")
            factors = (group.beta.value,)
        listed = [
            element("factor", [as_xml(factor)], level=str(level))
            for level, factor in zip(factor_levels(group.kind, len(members)), factors, strict=True)
        ]
        # A member has no room for notes, so the group keeps their true names.
        names = [member.name for member in members]
        noted = {OWN_MEMBER + self._ids.of(n): n for n in names if self._ids.of(n) != n}
        body = [
            *element("members", joined(map(self._reference, names))),
            *element("distribution", laws.pop()),
            *element("factors", joined(listed)),
        ]
        identifier = others.of(group.name, "group")
        return definition(
            "define-CCF-group",
            identifier,
            group.name,
            body,
            group.description,
            noted,
            model=_MODELS[group.kind],
        )


def _law(event: Event) -> Lines:
    if event.law is None:
        return []
    if isinstance(event.law, Curve) and event.law.source:
        return [event.law.source]
    value = _expression(event) if event.copies == 1 else None
    if value is None:
        cause = f"Open-PSA has no expression for the law of '{event.name}'"
        raise InputError(event.place, cause, _KEEP_AS_YAML)
    return [as_xml(value)]


def _expression(event: Event) -> Value | None:
    law = event.law
    if isinstance(law, Probability):
        return law.value
    if isinstance(law, FuzzyNumber) and law.is_crisp:
        return law.mode
    if isinstance(law, Rate):
        return _constant_rate(law)
    if isinstance(law, PeriodicTest):
        repair = [1 / law.mttr] if law.mttr else []
        return Term("periodic-test", (law.rate, *repair, law.interval, law.first_test, TIME))
    return _distribution(law) if isinstance(law, Distribution) else None


def _constant_rate(law: Rate) -> Term:
    if law.mttr is None and not law.initial:
        return Term("exponential", (law.rate, TIME))
    return Term("GLM", (law.initial, law.rate, 1 / law.mttr if law.mttr else 0.0, TIME))


def _distribution(law: Distribution) -> Term | None:
    given, model = law.parameters, law.model
    if model.has_constant_rate and not law.delay:
        return _constant_rate(Rate(given["rate"], law.mttr))
    if law.mttr is not None or law.is_in_service:
        return None
    elapsed = Term("max", (Term("sub", (TIME, law.delay)), 0.0)) if law.delay else TIME
    if model.has_constant_rate:
        return Term("exponential", (given["rate"], elapsed))
    if isinstance(model, LogLinear):
        rate, slope = math.exp(given["intercept"] + given["slope"] * law.age), given["slope"]
        growth = Term("sub", (Term("exp", (Term("mul", (slope, elapsed)),)), 1.0))
        return Term("exponential", (rate, Term("div", (growth, slope)) if slope else elapsed))
    if not isinstance(model, PowerHazard):
        return None
    shape, scale = given["shape"], given["scale"]
    if not law.age:
        return Term("Weibull", (scale, shape, law.delay, TIME))
    growth = Term("pow", (Term("add", (1.0, Term("div", (elapsed, law.age)))), shape))
    return Term("exponential", ((law.age / scale) ** shape, Term("sub", (growth, 1.0))))
