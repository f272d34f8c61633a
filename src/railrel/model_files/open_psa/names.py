"""Definitions by name. A private one is known by its path, such as `tree.component.gate`."""

from collections.abc import Iterator
from typing import NamedTuple

from railrel.model_files.open_psa.elements import OWN_NAME, Element


class Scope(NamedTuple):
    path: str = ""
    """The containers' names, each followed by a dot."""
    role: str = "public"

    def role_of(self, element: Element) -> str:
        return element.choice("role", ("public", "private"), self.role)

    def inside(self, container: Element) -> "Scope":
        return Scope(f"{self.path}{container.required('name')}.", self.role_of(container))


class Definition(NamedTuple):
    name: str
    element: Element
    scope: Scope


class Names:
    def __init__(self, is_whole: bool = True) -> None:
        self.is_whole = is_whole
        """False if a name that is not here may be defined in a file of another format."""
        self._by_name: dict[str, Definition] = {}
        self._by_reference: dict[str, Definition] = {}

    def __iter__(self) -> Iterator[Definition]:
        return iter(self._by_name.values())

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def define(self, element: Element, scope: Scope, own_name: str | None = None) -> Definition:
        short = element.required("name")
        path = scope.path + short
        public = short if scope.role_of(element) == "public" else path
        definition = Definition(own_name or element.note(OWN_NAME) or public, element, scope)
        for known, key in (
            (self._by_name, definition.name),
            (self._by_reference, public),
            (self._by_reference, path),
        ):
            if (first := known.setdefault(key, definition)) is not definition:
                element.refuse(
                    f"'{key}' is already defined at {first.element.place}",
                    "Remove or rename one of the two.",
                )
        return definition

    def find(self, reference: str, scope: Scope) -> Definition | None:
        """Look in the scope itself, then in each one around it."""
        path = scope.path
        while (found := self._by_reference.get(path + reference)) is None and path:
            path = path[: path.rfind(".", 0, -1) + 1]
        return found
