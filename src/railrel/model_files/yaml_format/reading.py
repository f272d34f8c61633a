"""A model read from YAML. Whether its names and numbers make sense is for `checks` to say."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from railrel.errors import InputError
from railrel.model_files.merging import add_once, merge_models
from railrel.model_files.rounded_factors import with_factors_scaled
from railrel.model_files.yaml_format.dependence import read_dependence
from railrel.model_files.yaml_format.event_trees import RISK_KEYS, read_rating_scales, read_risk
from railrel.model_files.yaml_format.events import one_of, read_event
from railrel.model_files.yaml_format.gates import KINDS_BY_SECTION, read_gates
from railrel.model_files.yaml_format.values import Value
from railrel.systems.common_cause import basic_parameter_total
from railrel.systems.model import TIME_UNITS, Event, Gate, Probability, SystemModel
from railrel.yaml_document import YamlDocument

FORMAT_VERSION = 1
MODEL_KEYS = (
    *("format_version", "name", "description", "time_unit", "mission_time", "top"),
    *("diagram", "blocks", "gates", "events", "dependence"),
    *RISK_KEYS,
)


def read_model(documents: Sequence[YamlDocument]) -> SystemModel:
    """One model from its files. What one file says of the name or time unit holds for all."""
    sections = [_sections(document) for document in documents]
    units = [part["time_unit"] for part in sections if "time_unit" in part]
    for unit in units:
        if one_of(unit, TIME_UNITS) != units[0].data:
            cause = f"the time unit is {units[0].data} at {units[0].place}"
            raise unit.mistake(cause, "Use one unit in all files of a model.")
    scales = read_rating_scales(documents)
    parts = [
        _read_part(part, document, scales)
        for part, document in zip(sections, documents, strict=True)
    ]
    model = replace(
        merge_models(parts),
        time_unit=units[0].data if units else "hours",
        risk=read_risk(documents),
    )
    return with_factors_scaled(_with_basic_parameter_totals(model))


def _sections(document: YamlDocument) -> dict[str, Value]:
    if document.data is None:
        raise InputError(document.name, "is empty", "Write a `diagram` or `gates` in it.")
    root = Value.at(document)
    version = root.data.get("format_version") if isinstance(root.data, dict) else None
    if version not in (None, str(FORMAT_VERSION)):
        raise InputError(
            document.place("format_version"),
            f"this railrel reads models of format {FORMAT_VERSION}, not {version}",
            "Upgrade railrel.",
        )
    return root.fields(MODEL_KEYS)


def _read_part(
    sections: Mapping[str, Value], document: YamlDocument, scales: object
) -> SystemModel:
    def entries(key: str) -> dict[str, Value]:
        is_given = key in sections and sections[key].data not in ({}, [])
        return sections[key].entries(f"{key} by name") if is_given else {}

    def items(key: str) -> list[Value]:
        return sections[key].items() if key in sections else []

    events: dict[str, Event] = {}
    gates: dict[str, Gate] = {}
    for key in ("blocks", "events"):
        for name, value in entries(key).items():
            add_once(events, read_event(name, value, scales))
    for key in KINDS_BY_SECTION:
        for name, value in entries(key).items():
            for gate in read_gates(name, value, key):
                add_once(gates, gate)
    return SystemModel(
        name=sections["name"].text() if "name" in sections else "",
        events=events,
        gates=gates,
        dependences=tuple(read_dependence(*entry) for entry in entries("dependence").items()),
        tops=tuple(item.text() for item in items("top")),
        mission_times=tuple(map(_mission_time, items("mission_time"))),
        description=sections["description"].text() if "description" in sections else "",
        place=document.name,
        top_places={item.text(): item.place for item in items("top")},
    )


def _mission_time(value: Value) -> float:
    time = value.number()
    # YAML reads [10,000] as the two times 10 and 000.
    if re.match(r"0\d\d", value.data):
        cause = f"{value.data} looks like the end of a number with a comma in it"
        raise value.mistake(cause, "Write times without separators, like 10000.")
    return time


def _with_basic_parameter_totals(model: SystemModel) -> SystemModel:
    """The Q_k of a group already say how probable its members are, so they need not say it."""
    events = dict(model.events)
    for group in model.dependences:
        for name in group.members if group.kind == "basic_parameter" else ():
            if name in events and events[name].law is None:
                total = Probability(basic_parameter_total(group.factors))
                events[name] = replace(events[name], law=total)
    return replace(model, events=events)
