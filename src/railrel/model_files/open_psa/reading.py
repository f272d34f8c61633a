"""From Open-PSA files to one system model."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from railrel.model_files.open_psa.common_cause import Group
from railrel.model_files.open_psa.elements import OWN_NAME, OWN_SETTINGS, Element, parse
from railrel.model_files.open_psa.expressions import Expressions
from railrel.model_files.open_psa.formulas import Formulas
from railrel.model_files.open_psa.names import Definition, Names, Scope
from railrel.model_files.rounded_factors import with_factors_scaled
from railrel.systems.event_trees.model import RiskModel
from railrel.systems.model import Event, House, SystemModel

_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_DEFINITIONS = (*_EVENTS, "define-parameter", "define-CCF-group")
_EVENT_TREE_PARTS = ("define-event-tree", "define-initiating-event", "define-rule")
_CONTENTS = {
    "opsa-mef": ("define-fault-tree", "model-data", *_EVENT_TREE_PARTS, *_DEFINITIONS),
    "model-data": _DEFINITIONS,
    "define-fault-tree": ("define-component", *_DEFINITIONS),
    "define-component": ("define-component", *_DEFINITIONS),
}


def read_open_psa(paths: Sequence[Path], is_whole: bool = True) -> SystemModel:
    """The model that the files make together.

    Unless they are the whole model, a name that they do not define is left for `check_model`,
    which also finds cycles among gates.
    """
    roots = [parse(path) for path in paths]
    found = _Definitions(roots, is_whole)
    expressions, formulas = Expressions(found.parameters), Formulas(found.events)
    for parameter in found.parameters:
        expressions.parameter(parameter)
    events = {}
    for definition in found.events:
        if definition.element.tag == "define-gate":
            formulas.add_gate(*definition)
        elif definition.element.tag in _EVENTS:
            events[definition.name] = _event(definition, expressions)
    groups = [group.read(expressions) for group in found.groups]
    events |= {member.name: member for _, members in groups for member in members}
    risk = RiskModel()
    if found.event_tree_parts:
        from railrel.model_files.open_psa.event_trees import read_event_trees

        risk = RiskModel(read_event_trees(found.event_tree_parts, formulas, expressions))
    root = roots[0]
    model = SystemModel(
        root.note(OWN_NAME) or root.attributes.get("name") or paths[0].stem,
        events | formulas.events,
        formulas.gates,
        tuple(dependence for dependence, _ in groups),
        description=root.label,
        risk=risk,
        place=root.file,
        notes=expressions.notes(),
        warnings=expressions.warnings(),
        **_own_settings(roots),
    )
    return with_factors_scaled(model)


class _Definitions:
    """Everything that the files define, gathered first because a use may come before it."""

    def __init__(self, roots: list[Element], is_whole: bool) -> None:
        self.events, self.parameters = Names(is_whole), Names()
        self.groups: list[Group] = []
        self.event_tree_parts: list[Element] = []
        group_names = Names()
        pending = [(root, Scope()) for root in reversed(roots)]
        while pending:
            element, scope = pending.pop()
            if element.tag in _EVENTS:
                self.events.define(element, scope)
            elif element.tag == "define-parameter":
                self.parameters.define(element, scope)
            elif element.tag == "define-CCF-group":
                self.groups.append(Group.declared(group_names.define(element, scope), self.events))
            elif element.tag in _EVENT_TREE_PARTS:
                self.event_tree_parts.append(element)
            else:
                inner = scope.inside(element) if element.tag.startswith("define-") else scope
                pending += [(child, inner) for child in element.only(_CONTENTS[element.tag])][::-1]


def _event(definition: Definition, expressions: Expressions) -> Event:
    name, element, scope = definition
    content = element.content(0, 1)
    if element.tag == "define-house-event":
        is_set = any(constant.boolean() for constant in element.only(["constant"]))
        return Event(name, House(is_set), element.label, place=element.place)
    law = expressions.law(content[0], scope) if content else None
    is_undeveloped = element.note("flavor") == "undeveloped"
    return Event(name, law, element.label, is_undeveloped, place=element.place)


def _own_settings(roots: list[Element]) -> dict[str, Any]:
    """The top events, mission times and time unit that a written file carries."""
    noted = [(root, text) for root in roots if (text := root.note(OWN_SETTINGS))]
    if not noted:
        return {}
    root, text = noted[-1]
    if any(other != text for _, other in noted):
        root.refuse(f"the files differ in their {OWN_SETTINGS}", "Keep it in one of them.")
    try:
        given = json.loads(text)
        return {
            "tops": tuple(str(name) for name in given["tops"]),
            "mission_times": tuple(float(time) for time in given["mission_times"]),
            "time_unit": str(given["time_unit"]),
        }
    except (ValueError, KeyError, TypeError, RecursionError):
        root.refuse(
            f"the attribute {OWN_SETTINGS} is damaged", "Remove it, or write the file anew."
        )
