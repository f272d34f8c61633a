"""The files that a project's sources name, oldest first."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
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
_NUMBER = re.compile(r"(\d+)")
# Lock files of office programs, and downloads that are still under way.
_NOT_YET_A_FILE = re.compile(r"^[.~]|\.(tmp|part|partial|crdownload|filepart)$", re.IGNORECASE)
_KEPT_BY_WINDOWS = re.compile(
    r"thumbs\.db|desktop\.ini|\$recycle\.bin|system volume information|.*:zone\.identifier",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Export:
    path: Path
    name: str
    """Relative to the project folder, as the results show it."""
    source_index: int
    is_named: bool
    """Whether the source names this very file, and not a folder or glob that holds it."""
    real_path: str
    """The same for every path that leads to this file."""


def export_files(project: Project) -> list[Path]:
    """The exports that exist now. A source that matches nothing adds nothing."""
    return list(dict.fromkeys(export.path for _, found in _matches(project) for export in found))


def find_exports(project: Project) -> list[Export]:
    """Each file once per source that reads it. A path that matches nothing is refused."""
    exports: dict[tuple[str, int], Export] = {}
    readers: dict[str, int] = {}
    for (index, pattern), found in _matches(project):
        if not found:
            raise _nothing_matches(project, index, pattern)
        for export in found:
            exports.setdefault((export.real_path, index), export)
            first = readers.setdefault(export.real_path, index)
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
    patterns = [pattern for source in project.settings.sources for pattern in source.path]
    folders = filter(Path.is_dir, (project.folder / with_home(each) for each in patterns))
    found = [path for folder in folders for path in _files_in(folder, _UNREAD_SUFFIXES)]
    if not found:
        return []
    real = _real_paths()
    taken = set(map(real, (*side_files(project), *export_files(project))))
    return [_name(project, path) for path in found if real(path) not in taken]


def with_home(pattern: str) -> Path:
    """Unlike Path.expanduser, this takes ~old.csv for a name where there is no such user."""
    return Path(os.path.expanduser(pattern))  # noqa: PTH111


def glob_matches(folder: Path, pattern: Path) -> list[Path]:
    """A leading folder that exists is meant as it stands, even if it is named [north]."""
    root = next(each for each in pattern.parents if (folder / each).is_dir() or not each.name)
    # Path.glob takes hidden files too.
    names = glob.glob(str(pattern.relative_to(root)), root_dir=folder / root, recursive=True)  # noqa: PTH207
    return [folder / root / name for name in names]


def _real_paths() -> Callable[[Path], str]:
    """Path.resolve, as a key. Each folder is resolved once, not once for each file in it."""
    real_folder = cache(os.path.realpath)

    def real_path(path: Path) -> str:
        folder, name = os.path.split(path)
        real = (
            os.path.realpath(path) if path.is_symlink() else f"{real_folder(folder)}{os.sep}{name}"
        )
        return os.path.normcase(real)

    return real_path


def _files_in(folder: Path, suffixes: tuple[str, ...] = _SUFFIXES) -> list[Path]:
    """The tables in a folder and its subfolders, without any results of railrel."""
    with os.scandir(folder) as listing:
        entries = [
            entry
            for entry in listing
            if not _NOT_YET_A_FILE.search(entry.name)
            and not _KEPT_BY_WINDOWS.fullmatch(entry.name)
            and (entry.is_dir() or entry.name.lower().removesuffix(".gz").endswith(suffixes))
        ]
    found = []
    for entry in sorted(entries, key=lambda entry: _natural_order(entry.name)):
        path = folder / entry.name
        if entry.is_file():
            found.append(path)
        elif entry.is_dir(follow_symlinks=False) and not (path / "reliability.duckdb").exists():
            found += _files_in(path, suffixes)
    return found


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _matches(project: Project) -> Iterator[tuple[tuple[int, str], list[Export]]]:
    real = _real_paths()
    taken = set(map(real, side_files(project)))
    results = [_as_prefix(project.folder / name) for name in ("out", "export")]
    if not _as_prefix(project.folder).startswith(_as_prefix(project.out)):
        results.append(_as_prefix(project.out))
    for index, source in enumerate(project.settings.sources):
        for pattern in source.path:
            literal = project.folder / with_home(pattern)
            if literal.is_file():
                named = Export(literal, _name(project, literal), index, True, real(literal))
                yield (index, pattern), [named]
                continue
            # A folder that the source itself points into is wanted, whatever its name.
            avoided = tuple(each for each in results if not _as_prefix(literal).startswith(each))
            exports = [
                Export(path, _name(project, path), index, False, real_path)
                for path in _expand(project.folder, pattern)
                if (real_path := real(path)) not in taken and not real_path.startswith(avoided)
            ]
            yield (index, pattern), exports


def _as_prefix(folder: Path) -> str:
    """What the real path of every file in the folder starts with."""
    return os.path.normcase(os.path.realpath(folder)).rstrip(os.sep) + os.sep


def _expand(folder: Path, pattern: str) -> list[Path]:
    given = with_home(pattern)
    if (folder / given).is_dir():
        return _files_in(folder / given)
    found = []
    matches = glob_matches(folder, given)
    for path in sorted(matches, key=lambda path: _natural_order(*path.parts)):
        if any(map(_KEPT_BY_WINDOWS.fullmatch, path.parts)):
            continue
        if path.is_dir():
            found += _files_in(path)
        elif path.is_file() and not _NOT_YET_A_FILE.search(path.name):
            found += [] if path.suffix.lower() in (".yaml", ".yml") else [path]
    return list(dict.fromkeys(found))


def _natural_order(*parts: str) -> tuple[list[list[Any]], str]:
    """log, log (2), log-9, log-10: numbers by value, and the suffix last."""
    *folders, name = parts
    stem = os.path.splitext(name.removesuffix(".gz"))[0]  # noqa: PTH122
    pieces = (_NUMBER.split(part.casefold()) for part in (*folders, stem))
    return [[int(p) if p.isdecimal() else p for p in part] for part in pieces], name


def _name(project: Project, path: Path) -> str:
    folder = project.folder.parts
    is_inside = path.parts[: len(folder)] == folder and path.anchor == project.folder.anchor
    name = "/".join(path.parts[len(folder) :]) if is_inside else path.as_posix()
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
