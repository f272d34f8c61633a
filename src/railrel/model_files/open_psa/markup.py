"""Lines of XML, and names that the format allows."""

import re
from collections.abc import Hashable, Iterable, Mapping
from xml.sax.saxutils import escape, quoteattr

from railrel.model_files.open_psa.elements import OWN_NAME

Lines = list[str]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IDENTIFIER = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)


def element(tag: str, children: Iterable[str] = (), **attributes: str) -> Lines:
    start = tag + "".join(
        f" {key.replace('_', '-')}={quoteattr(_NOT_IN_XML.sub(' ', value))}"
        for key, value in attributes.items()
    )
    inner = [f"  {line}" for line in children]
    return [f"<{start}>", *inner, f"</{tag}>"] if inner else [f"<{start}/>"]


def joined(parts: Iterable[Lines]) -> Lines:
    return [line for part in parts for line in part]


def notes(label: str, attributes: Mapping[str, str]) -> Lines:
    text = " ".join(_NOT_IN_XML.sub(" ", label).split())
    listed = joined(element("attribute", name=k, value=v) for k, v in attributes.items())
    return [f"<label>{escape(text)}</label>"] * bool(text) + (
        element("attributes", listed) if listed else []
    )


class Identifiers:
    """A legal and unique identifier for each key. A name that is already one is kept."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._given: dict[Hashable, str] = {n: n for n in names if _IDENTIFIER.fullmatch(n)}
        self._taken = set(self._given.values())
        self._numbers: dict[str, int] = {}

    def of(self, name: str, key: Hashable = None) -> str:
        """`key` tells apart things of the same name."""
        full_key = name if key is None else (name, key)
        if full_key not in self._given:
            stem = "-".join(re.findall(r"\w+", name, re.ASCII)) or "item"
            identifier = stem = f"_{stem}" if stem[0].isdigit() else stem
            while identifier in self._taken:
                self._numbers[stem] = self._numbers.get(stem, 1) + 1
                identifier = f"{stem}-{self._numbers[stem]}"
            self._taken.add(identifier)
            self._given[full_key] = identifier
        return self._given[full_key]


def definition(
    tag: str,
    identifier: str,
    name: str,
    body: Iterable[str] = (),
    label: str = "",
    noted: Mapping[str, str] | None = None,
    **attributes: str,
) -> Lines:
    """An element that defines something, with its true name noted if that had to change."""
    own = {**({OWN_NAME: name} if name != identifier else {}), **(noted or {})}
    return element(tag, [*notes(label, own), *body], name=identifier, **attributes)
