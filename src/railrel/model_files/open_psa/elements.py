"""XML elements that know their line. No entity is expanded and no other file is ever opened."""

from collections.abc import Collection
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from railrel.errors import InputError, valid_choices

NOTES = ("label", "attributes")
# Attributes in which a written file keeps what the format has no place for.
OWN_NAME = "railrel-name"
OWN_MEMBER = "railrel-name-of-"
OWN_SETTINGS = "railrel-settings"
OWN_TOLERANCE = "railrel-tolerance"

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


class Element:
    __slots__ = ("attributes", "children", "file", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], file: str, line: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.file = file
        self.line = line
        self.children: list[Element] = []
        self.text = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def refuse(self, cause: str, remedy: str) -> NoReturn:
        raise InputError(self.place, cause, remedy)

    def refuse_as_unsupported(self, supported: Collection[str]) -> NoReturn:
        if self.tag.rpartition(":")[2] == "include":
            self.refuse(
                f"<{self.tag}> refers to another file, which is not opened",
                "Remove it, and name each file of the model.",
            )
        self.refuse(
            f"the element <{self.tag}> is not supported here", valid_choices(self.tag, supported)
        )

    def required(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "").strip()
        if not value:
            self.refuse(f"<{self.tag}> has no {attribute}", f'Add {attribute}="...".')
        return value

    def choice(self, attribute: str, choices: Collection[str], default: str | None = None) -> str:
        if default is not None and attribute not in self.attributes:
            return default
        value = self.required(attribute)
        if value not in choices:
            self.refuse(
                f"the {attribute} '{value}' is not supported", valid_choices(value, choices)
            )
        return value

    def boolean(self) -> bool:
        return _BOOLEANS[self.leaf().choice("value", _BOOLEANS)]

    def whole_number(self, attribute: str) -> int:
        value = self.required(attribute)
        if not (value.isascii() and value.isdigit() and len(value) < 10):
            self.refuse(f"{attribute} is '{value}'", "Give a whole number that is not negative.")
        return int(value)

    def leaf(self) -> "Element":
        if self.children:
            self.children[0].refuse(f"<{self.tag}> takes no elements", "Remove this one.")
        return self

    def content(self, least: int = 0, most: int | None = None) -> list["Element"]:
        """The children other than notes, which must number from `least` to `most`."""
        content = [child for child in self.children if child.tag not in NOTES]
        if len(content) < least or (most is not None and len(content) > most):
            wanted = f"at least {least}" if most is None else f"{least} to {most}"
            self.refuse(
                f"<{self.tag}> holds {len(content)} elements",
                f"Give it {least if least == most else wanted}.",
            )
        return content

    def only(self, tags: Collection[str], least: int = 0) -> list["Element"]:
        content = self.content(least)
        for child in content:
            if child.tag not in tags:
                child.refuse_as_unsupported(tags)
        return content

    @property
    def label(self) -> str:
        for child in self.children:
            if child.tag == "label":
                return " ".join(child.text.split())
        return ""

    def note(self, name: str) -> str | None:
        """The value of the element's <attribute> of that name."""
        for child in self.children:
            if child.tag == "attributes":
                for attribute in child.children:
                    if attribute.attributes.get("name") == name:
                        return attribute.attributes.get("value")
        return None

    @property
    def own_name(self) -> str:
        return self.note(OWN_NAME) or self.required("name")


def parse(path: Path) -> Element:
    file = str(path)
    parser = expat.ParserCreate()
    open_elements = [Element("", {}, file, 1)]

    def place() -> str:
        return f"{file}, line {parser.CurrentLineNumber}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, file, parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def text(data: str) -> None:
        element = open_elements[-1]
        if element.tag == "label":
            element.text += data
        elif not data.isspace():
            element.refuse(
                f"<{element.tag}> holds the text '{data.strip()[:40]}'",
                'Write a number as <float value="..."/> and a description as <label>.',
            )

    def doctype(_name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        # Beside an unread DTD, expat would drop an undefined entity from a value without a word.
        if system or public or has_subset:
            raise InputError(
                place(),
                "the DOCTYPE declares entities or refers to another file, and neither is expanded",
                "Remove the DOCTYPE, write the values out, and name each file of the model.",
            )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _tag: open_elements.pop()
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(path.read_bytes(), True)
    except OSError as error:
        raise InputError(file, f"cannot be read: {error.strerror}", "Check the path.") from None
    except expat.ExpatError as error:
        cause = f"the XML is not well formed: {expat.ErrorString(error.code)}"
        remedy = f"Correct it at column {error.offset + 1}, and save the file as UTF-8."
        raise InputError(place(), cause, remedy) from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise InputError(place(), "its encoding is not supported", "Save it as UTF-8.") from None
    (root,) = open_elements[0].children
    if root.tag != "opsa-mef":
        root.refuse(f"the root element is <{root.tag}>", "An Open-PSA model starts <opsa-mef>.")
    return root
