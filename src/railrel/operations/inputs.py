"""What a step reads from outside the pipeline: its code, its settings and its files."""

import hashlib
import json
import os
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from railrel.ingest.discovery import export_files, find_exports, side_files, unread_files
from railrel.ingest.hashes import file_hash
from railrel.operations.folders import stamp_of
from railrel.project.settings import Project
from railrel.steps.catalogue import SHARED_CODE, Step

_LIBRARIES = (
    *("railrel", "duckdb", "polars", "numpy", "scipy", "oxidd", "reliability"),
    *("great-expectations", "python-calamine", "charset-normalizer", "jdatetime", "tzdata"),
)


def digest_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Inputs:
    """One step's, as they are when first asked for."""

    step: Step
    project: Project

    @cached_property
    def settings_version(self) -> str:
        """A setting that is written out can mean more than the same value by default."""
        settings = self.project.settings.model_dump(
            mode="json", include=set(self.step.settings), exclude_unset=True
        )
        name = "name" in self.step.settings and self.project.name
        return digest_of(settings, name, self.project.as_of)

    @cached_property
    def paths(self) -> list[Path]:
        exports = export_files(self.project) if "sources" in self.step.settings else []
        return [*exports, *self._side_files]

    @cached_property
    def stamp(self) -> str:
        """Cheap, as no file is read: the sensor takes it at every look."""
        folders = [_name(path.parent, self.project.folder) for path in self.paths]
        return digest_of(self.settings_version, folders, stamp_of(self.paths))

    @cached_property
    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each file, by its name in the results."""
        named = {_name(path, self.project.folder): path for path in self._side_files}
        named |= {name: path for name, path, *_ in self._exports}
        return {name: file_hash(path) for name, path in named.items()}

    @cached_property
    def version(self) -> str:
        """By content, so a file that is saved again or a project that moves keeps it."""
        exports = [(name, *how) for name, _, *how in self._exports]
        unread = unread_files(self.project) if exports else []
        return digest_of(self.settings_version, self.hashes, exports, unread)

    @cached_property
    def _side_files(self) -> list[Path]:
        return side_files(self.project, self.step.settings)

    @cached_property
    def _exports(self) -> list[tuple[str, Path, int, bool]]:
        found = find_exports(self.project) if "sources" in self.step.settings else []
        return [(each.name, each.path, each.source_index, each.is_named) for each in found]


def _name(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:
        # On Windows, no relative path leads to another drive.
        return path.as_posix()


def code_files(step: Step) -> list[Path]:
    root = Path(__file__).parents[1]
    sql, contracts = (Path(str(files(f"railrel.{name}"))) for name in ("sql", "data_contracts"))
    folders = [root / name for name in (*SHARED_CODE, *step.packages, f"steps/{step.name}")]
    folders += [contracts, *(sql / name for name in (*step.upstream, step.name))]
    found = [path for folder in (root, root / "steps") for path in sorted(folder.glob("*.py"))]
    return found + [path for folder in folders for path in _files_under(folder)]


@cache
def _files_under(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*.*") if "__pycache__" not in path.parts)


@cache
def code_version(step: Step) -> str:
    return digest_of(_library_versions(), [*map(_code_hash, code_files(step))])


@cache
def _code_hash(path: Path) -> str:
    return path.name + hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def _library_versions() -> list[str]:
    return [version(name) for name in _LIBRARIES]
