"""Values of a YAML document, taken with the place to blame when they are not what is wanted."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from railrel.errors import InputError, valid_choices
from railrel.yaml_document import KeyPath, YamlDocument

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


@dataclass(frozen=True)
class Value:
    document: YamlDocument
    path: KeyPath
    data: Any

    @classmethod
    def at(cls, document: YamlDocument, path: KeyPath = ()) -> "Value":
        data = document.data
        for key in path:
            data = data[key]
        return cls(document, path, data)

    @property
    def place(self) -> str:
        return self.document.place(*self.path)

    def mistake(self, cause: str, remedy: str) -> InputError:
        return InputError(self.place, cause, remedy)

    def entries(self, what: str) -> dict[str, "Value"]:
        """A mapping whose keys are the user's own names."""
        if not isinstance(self.data, dict) or not self.data:
            raise self.mistake(f"expected {what}", "Write one `name: value` a line.")
        return {key: self._child(key) for key in self.data}

    def fields(self, known: Iterable[str], required: Iterable[str] = ()) -> dict[str, "Value"]:
        """A mapping with fixed keys. A key left empty counts as absent."""
        keys = list(known)
        if not isinstance(self.data, dict):
            raise self.mistake("expected keys with values", valid_choices("", keys))
        for key in self.data:
            if key not in keys:
                raise self._child(key).mistake(
                    f"'{key}' has no meaning here", valid_choices(key, keys)
                )
        for key in required:
            if self.data.get(key) is None:
                raise self.mistake(f"'{key}' is missing", f"Add `{key}:` with a value.")
        return {key: self._child(key) for key, data in self.data.items() if data is not None}

    def items(self) -> list["Value"]:
        """A list, which may be written as its single item."""
        if isinstance(self.data, list):
            return [self._child(index) for index in range(len(self.data))]
        return [self]

    def text(self) -> str:
        if not isinstance(self.data, str) or not self.data.strip():
            raise self.mistake("expected a name or text", "Write it on one line, in quotes.")
        return self.data

    def flag(self) -> bool:
        if not isinstance(self.data, str) or self.data.lower() not in _TRUTHS:
            raise self.mistake("expected yes or no", valid_choices("", _TRUTHS))
        return _TRUTHS[self.data.lower()]

    def number(self, least: float = 0.0, most: float = math.inf) -> float:
        if not is_number(self.data):
            found = f", not '{self.data}'" if isinstance(self.data, str) else ""
            raise self.mistake(f"expected a number{found}", "Write it like 0.25 or 1.5e-7.")
        number = float(self.data)
        if not least <= number <= most:
            limits = f"from {least:g} to {most:g}" if most < math.inf else f"of {least:g} or more"
            raise self.mistake(f"{self.data} is out of range", f"Give a number {limits}.")
        return number

    def _child(self, key: str | int) -> "Value":
        return Value(self.document, (*self.path, key), self.data[key])


def is_number(data: object) -> bool:
    try:
        return isinstance(data, str) and math.isfinite(float(data))
    except ValueError:
        return False
