"""YAML files read with the line of every value, so that a mistake can be pointed at.

Every scalar is kept as text (or None) and converted by whoever knows its type. YAML's own
guessing turns the code NO into false, the id 007 into 7 and the rate 1e-9 into a string.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from railrel.errors import InputError

KeyPath = tuple[str | int, ...]

MAX_BYTES = 50_000_000
MAX_VALUES = 2_000_000
MAX_DEPTH = 200

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULL_TAG = "tag:yaml.org,2002:null"
_MERGE_TAG = "tag:yaml.org,2002:merge"
_ESCAPE_PROBLEM = re.compile("unknown escape|expected hexdecimal|expected escape sequence")
_PASTED_SPACE = re.compile(r"(^ *-?|:)\xa0", re.MULTILINE)


@dataclass(frozen=True)
class YamlDocument:
    """Nested dicts, lists and strings, with the line on which each one stands."""

    name: str
    data: Any
    lines: dict[KeyPath, int]

    def place(self, *path: str | int) -> str:
        """File, line and key of the value at `path`, or of its nearest parent that exists."""
        known = path
        while known and known not in self.lines:
            known = known[:-1]
        keys = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path)
        where = f"{self.name}, line {self.lines.get(known, 1)}"
        return f"{where} ({keys.lstrip('.')})" if keys else where


def read_yaml(path: Path) -> YamlDocument:
    """Read a file in UTF-8, or in UTF-16 with a byte-order mark."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(str(path), f"is larger than {MAX_BYTES:,} bytes", "Split the file.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            str(path), f"cannot be read ({error.strerror})", "Check the path."
        ) from None
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}", "is not UTF-8", "Save it as UTF-8.") from None
    return parse_yaml(text, str(path))


def parse_yaml(text: str, name: str) -> YamlDocument:
    """Parse `text`; `name` stands for it in messages."""
    try:
        _refuse_deep_nesting(text, name)
        root = yaml.compose(text, Loader=_Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        if pasted := _PASTED_SPACE.search(text):
            line = text.count("\n", 0, pasted.end()) + 1
            raise InputError(
                f"{name}, line {line}",
                "holds a no-break space, as text pasted from a web page does",
                "Replace each with an ordinary space.",
            ) from None
        if mark and _ESCAPE_PROBLEM.search(str(error)):
            raise InputError(
                f"{name}, line {mark.line + 1}",
                "has a backslash in double quotes, where it starts an escape",
                "Write a path with / or in single quotes.",
            ) from None
        raise InputError(
            f"{name}, line {mark.line + 1}" if mark else name,
            f"is not valid YAML: {getattr(error, 'problem', None) or error}",
            "Indent with spaces, close brackets, and quote text that holds : or # or starts "
            "with * or !.",
        ) from None
    converter = _Converter(name)
    return YamlDocument(name, None if root is None else converter.plain(root, ()), converter.lines)


def _too_deep(name: str) -> InputError:
    return InputError(
        name, f"nests more than {MAX_DEPTH} levels deep", "Name the inner parts and refer to them."
    )


def _refuse_deep_nesting(text: str, name: str) -> None:
    # Checked on the event stream: the C composer recurses and would crash the interpreter.
    depth = 0
    for event in yaml.parse(text, Loader=_Loader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise _too_deep(name)


class _Converter:
    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: dict[KeyPath, int] = {}

    def plain(self, node: yaml.Node, path: KeyPath) -> Any:
        self.lines.setdefault(path, node.start_mark.line + 1)
        if len(path) > MAX_DEPTH:
            raise _too_deep(self.name)
        if len(self.lines) > MAX_VALUES:
            raise InputError(
                self.name, f"expands to more than {MAX_VALUES:,} values", "Use fewer aliases."
            )
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self.plain(item, (*path, index)) for index, item in enumerate(node.value)]
        if not node.tag.startswith("tag:yaml.org,2002:"):
            raise InputError(
                f"{self.name}, line {node.start_mark.line + 1}",
                f"YAML reads '{node.tag}' as a tag",
                "Put text that starts with ! in quotes.",
            )
        return None if node.tag == _NULL_TAG else node.value

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            place = f"{self.name}, line {line}"
            if not isinstance(key_node, yaml.ScalarNode) or key_node.tag == _MERGE_TAG:
                raise InputError(place, "a key must be a plain name", "Write each key out.")
            key = key_node.value
            if key in mapping:
                raise InputError(
                    place,
                    f"'{key}' is given twice, first on line {self.lines[(*path, key)]}",
                    "Remove or rename one of them.",
                )
            self.lines[(*path, key)] = line
            mapping[key] = self.plain(value_node, (*path, key))
        return mapping
