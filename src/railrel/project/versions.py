"""The project file's format version, and the steps that bring an older file up to date."""

from collections.abc import Callable
from typing import Any

from railrel.errors import InputError
from railrel.yaml_document import YamlDocument

FORMAT_VERSION = 1

MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}
"""From version n to n + 1. They run in memory: the user's file is never rewritten."""


def upgrade_project(document: YamlDocument) -> dict[str, Any]:
    """The file's settings in today's format. A file that states no version is of version 1."""
    data = document.data
    if not isinstance(data, dict):
        raise InputError(
            document.place(), "holds no settings", "Start with `sources:`, or run `railrel init`."
        )
    place = document.place("format_version")
    stated = str(data.get("format_version") or 1)
    if not stated.isdecimal() or int(stated) < 1:
        raise InputError(place, f"'{stated}' is not a format version", f"Write {FORMAT_VERSION}.")
    if int(stated) > FORMAT_VERSION:
        raise InputError(
            place,
            f"format version {stated} is newer than this railrel reads ({FORMAT_VERSION})",
            "Upgrade railrel.",
        )
    for version in range(int(stated), FORMAT_VERSION):
        data = MIGRATIONS[version](data)
    return {**data, "format_version": FORMAT_VERSION}
