"""Turns pydantic's validation errors into messages with place, cause and remedy."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from railrel.errors import InputError
from railrel.project.section import SettingError
from railrel.yaml_document import KeyPath, YamlDocument

_MOST_SHOWN = 5
_SHAPES = {
    "model_type": "Write `key: value` lines here.",
    "dict_type": "Write `key: value` lines here.",
    "tuple_type": "Write a list here: `[a, b]`, or one `- item` a line.",
    "list_type": "Write a list here: `[a, b]`, or one `- item` a line.",
    "string_type": "Write one value here.",
    "too_short": "Give at least one item.",
}


def describe_mistakes(
    error: ValidationError, data: Mapping[str, Any], document: YamlDocument | None
) -> InputError:
    """An error for the first mistake. Its remedy ends with the next few mistakes."""
    found = [(_keys(detail, data), detail) for detail in error.errors()]
    mistakes: dict[KeyPath, InputError] = {}
    # A union fails once per alternative and a list fails with its item: the deepest says most.
    for keys, detail in sorted(found, key=lambda pair: pair[1]["type"] in _SHAPES):
        if keys in mistakes or any(_is_inside(other, keys) for other, _ in found):
            continue
        place = document.place(*keys) if document else f"setting {'.'.join(map(str, keys))}"
        mistakes[keys] = InputError(place, *_cause_and_remedy(detail))
    first, *others = list(mistakes.values())[:_MOST_SHOWN]
    return InputError(first.place, first.cause, "\n".join([first.remedy, *map(str, others)]))


def _is_inside(inner: KeyPath, outer: KeyPath) -> bool:
    return len(inner) > len(outer) and inner[: len(outer)] == outer


def _keys(detail: ErrorDetails, data: Any) -> KeyPath:
    """The location without the steps that pydantic adds for unions and dictionary keys."""
    raised = detail.get("ctx", {}).get("error")
    steps = (*detail["loc"], *(raised.keys if isinstance(raised, SettingError) else ()))
    keys: list[str | int] = []
    for step in steps:
        in_list = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, Mapping) and step in data):
            keys.append(step)
            data = data[step]
    return (*keys, steps[-1]) if detail["type"] == "missing" else tuple(keys)


def _cause_and_remedy(detail: ErrorDetails) -> tuple[str, str]:
    context = detail.get("ctx", {})
    raised = context.get("error")
    if isinstance(raised, SettingError | InputError):
        return raised.cause, raised.remedy
    if detail["type"] == "missing":
        return "this setting is missing", f"Add `{detail['loc'][-1]}:` with a value."
    given = detail["input"]
    shown = f"'{given}'" if isinstance(given, str | int | float) else "this value"
    cause = f"{shown} is not valid here"
    if detail["type"] in ("literal_error", "enum"):
        return cause, f"Valid choices: {context['expected']}."
    if isinstance(raised, ValueError):
        return cause, f"{str(raised).rstrip('.')}."
    return cause, _SHAPES.get(detail["type"], f"{detail['msg'].replace('Input', 'It', 1)}.")
