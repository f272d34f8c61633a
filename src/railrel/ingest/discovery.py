"""The files that a project's sources name, oldest first."""

import glob
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railrel.errors import InputError, valid_choices
from railrel.project.settings import Project

_TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv", ".json", ".jsonl", ".ndjson")
_SUFFIXES = (*_TEXT, ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")
# These may well hold a part of the log, so they are not passed over in silence.
_UNREAD_SUFFIXES = (
    *(".zip", ".7z", ".rar", ".tar", ".bz2", ".xz", ".zst", ".dat", ".log", ".xml", ".dbf"),
    *(".mdb", ".accdb", ".numbers", ".feather", ".arrow"),
)
# Lock files of office programs, and downloads that are still under way.
_NOT_YET_A_FILE = re.compile(r"^[.~]|\.(tmp|part|partial|crdownload|filepart)$", re.IGNORECASE)


@dataclass(frozen=True)
class Export:
    path: Path
    name: str
    """Relative to the project folder, as the results show it."""
    source_index: int
    is_named: bool
    """Whether the source names this very file, and not a folder or glob that holds it."""


def export_files(project: Project) -> list[Path]:
    """The exports that exist now. A source that matches nothing adds nothing."""
    return list(dict.fromkeys(export.path for _, found in _matches(project) for export in found))


def find_exports(project: Project) -> list[Export]:
    """Each file once per source that reads it. A path that matches nothing is refused."""
    exports: dict[tuple[Path, int], Export] = {}
    readers: dict[Path, int] = {}
    for (index, pattern), found in _matches(project):
        if not found:
            raise _nothing_matches(project, index, pattern)
        for export in found:
            real = export.path.resolve()
            exports.setdefault((real, index), export)
            first = readers.setdefault(real, index)
            if first != index and not all(
                project.settings.sources[each].sheets for each in (first, index)
            ):
                raise InputError(
                    project.place("sources", index, "path"),
                    f"{export.name} is already read by source {first + 1}",
                    "Narrow one of the paths, or give each source its own `sheets`.",
                )
    return list(exports.values())


def side_files(project: Project, keys: Iterable[str] | None = None) -> list[Path]:
    """Every file that a setting names besides the exports: registers, code tables, models."""
    settings = project.settings.model_dump(
        mode="json",
        include=None if keys is None else set(keys),
        exclude={"sources", "name", "description"},
    )
    found = set()
    for text in _texts(settings):
        with suppress(OSError, ValueError):
            if (project.folder / text).is_file():
                found.add(project.folder / text)
    return sorted(found)


def unread_files(project: Project) -> list[str]:
    """Archives and the like in the folders that sources name."""
    taken = {path.resolve() for path in (*side_files(project), *export_files(project))}
    patterns = [pattern for source in project.settings.sources for pattern in source.path]
    folders = filter(Path.is_dir, (project.folder / Path(each).expanduser() for each in patterns))
    found = (path for folder in folders for path in _files_in(folder, _UNREAD_SUFFIXES))
    return [_name(project, path) for path in found if path.resolve() not in taken]


def _files_in(folder: Path, suffixes: tuple[str, ...] = _SUFFIXES) -> list[Path]:
    """The tables in a folder and its subfolders, without any results of railrel."""
    found = []
    for path in sorted(folder.iterdir(), key=_natural_order):
        if _NOT_YET_A_FILE.search(path.name):
            continue
        if path.is_dir():
            if not path.is_symlink() and not (path / "reliability.duckdb").exists():
                found += _files_in(path, suffixes)
        elif path.name.lower().removesuffix(".gz").endswith(suffixes) and path.is_file():
            found.append(path)
    return found


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _matches(project: Project) -> Iterator[tuple[tuple[int, str], list[Export]]]:
    taken = {path.resolve() for path in side_files(project)}
    results = [(project.folder / name).resolve() for name in ("out", "export")]
    if not project.folder.resolve().is_relative_to(project.out.resolve()):
        results.append(project.out.resolve())
    for index, source in enumerate(project.settings.sources):
        for pattern in source.path:
            literal = project.folder / Path(pattern).expanduser()
            if literal.is_file():
                yield (index, pattern), [Export(literal, _name(project, literal), index, True)]
                continue
            # A folder that the source itself points into is wanted, whatever its name.
            avoided = [folder for folder in results if not literal.resolve().is_relative_to(folder)]
            exports = [
                Export(path, _name(project, path), index, False)
                for path in _expand(project.folder, pattern)
                if path.resolve() not in taken
                and not any(map(path.resolve().is_relative_to, avoided))
            ]
            yield (index, pattern), exports


def _expand(folder: Path, pattern: str) -> list[Path]:
    given = Path(pattern).expanduser()
    if (folder / given).is_dir():
        return _files_in(folder / given)
    # Path.glob takes no absolute pattern.
    names = glob.glob(str(given), root_dir=folder, recursive=True)  # noqa: PTH207
    found = []
    for path in sorted((folder / name for name in names), key=_natural_order):
        if path.is_dir():
            found += _files_in(path)
        elif path.is_file() and not _NOT_YET_A_FILE.search(path.name):
            found += [] if path.suffix.lower() in (".yaml", ".yml") else [path]
    return list(dict.fromkeys(found))


def _natural_order(path: Path) -> tuple[list[list[Any]], str]:
    """log, log (2), log-9, log-10: numbers by value, and the suffix last."""
    stem = Path(path.name.removesuffix(".gz")).stem
    pieces = (re.split(r"(\d+)", part.casefold()) for part in (*path.parent.parts, stem))
    return [[int(p) if p.isdecimal() else p for p in part] for part in pieces], path.name


def _name(project: Project, path: Path) -> str:
    inside = path.is_relative_to(project.folder)
    name = (path.relative_to(project.folder) if inside else path).as_posix()
    return name.encode(errors="backslashreplace").decode()


def _nothing_matches(project: Project, index: int, pattern: str) -> InputError:
    folder = (project.folder / pattern).parent
    names = sorted(path.name for path in folder.iterdir()) if folder.is_dir() else []
    nearby = [name for name in names if name.lower().removesuffix(".gz").endswith(_SUFFIXES)]
    choices = f" {valid_choices(Path(pattern).name, nearby)}" if nearby else ""
    return InputError(
        project.place("sources", index, "path"),
        f"no export matches '{pattern}'",
        f"Put the files there or correct the path, which starts from {project.folder}.{choices}",
    )
