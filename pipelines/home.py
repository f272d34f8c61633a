"""A project's own Dagster instance, shared by the command line and `railrel ui`."""

import errno
import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import dagster as dg
import sqlalchemy
import yaml

from railrel.errors import InputError
from railrel.operations.folders import dagster_folder
from railrel.operations.workspace import explaining_faults, sole_writer
from railrel.project.settings import Project

_FIRST_SETTINGS = {
    "telemetry": {"enabled": False},
    "nux": {"enabled": False},
    # The default one takes over the terminal's streams.
    "compute_logs": {
        "module": "dagster._core.storage.noop_compute_log_manager",
        "class": "NoOpComputeLogManager",
    },
}
"""What the first release wrote. A file that is still so has not been edited, and is renewed."""
_SETTINGS = _FIRST_SETTINGS | {"python_logs": {"python_log_level": "INFO"}}
_MISREAD = "[]*?%#"
"""Dagster takes its folder's path for a glob, and puts it into SQLite URLs unescaped."""


@contextmanager
def dagster_home(project: Project, progress: Callable[[str], None]) -> Iterator[Path]:
    """The instance's folder, made on first use. Its dagster.yaml is then the user's to edit."""
    home = dagster_folder(project.out)
    with _explaining_storage(home), explaining_faults(project.out):
        if _lacks_settings(home):
            with sole_writer(project, progress):
                _set_up(home)
        _refuse_unless_writable(home)
        with _plain_path(home) as plain:
            yield plain


def open_instance(home: Path) -> dg.DagsterInstance:
    try:
        return dg.DagsterInstance.from_config(str(home))
    except (dg.DagsterError, yaml.YAMLError, ValueError) as error:
        raise InputError(
            str(home.resolve() / "dagster.yaml"),
            f"Dagster cannot use it ({' '.join(str(error).split())[:300]})",
            "Correct it, or delete it to get the default.",
        ) from None


def _refuse_unless_writable(home: Path) -> None:
    try:
        TemporaryFile(dir=home).close()
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise _unusable(home, error.strerror) from None
        raise


def _lacks_settings(home: Path) -> bool:
    """Without them, telemetry would be on and the terminal full of DEBUG lines."""
    file = home / "dagster.yaml"
    outdated: tuple[list[bytes], ...] = ([], yaml.safe_dump(_FIRST_SETTINGS).encode().split())
    return not file.is_file() or file.read_bytes().split() in outdated


def _set_up(home: Path) -> None:
    if home.is_dir():
        _refuse_unless_writable(home)
        (home / "dagster.yaml").write_text(yaml.safe_dump(_SETTINGS), encoding="utf-8")
        return
    # Aside, as a kill halfway through would leave databases that Dagster cannot open.
    fresh = home.with_name("dagster-new")
    shutil.rmtree(fresh, ignore_errors=True)
    fresh.mkdir()
    (fresh / "dagster.yaml").write_text(yaml.safe_dump(_SETTINGS), encoding="utf-8")
    with _plain_path(fresh) as plain, open_instance(plain) as instance:
        instance.get_runs_count()
    fresh.rename(home)


@contextmanager
def _plain_path(folder: Path) -> Iterator[Path]:
    """The folder, or a temporary link to it if its path has a sign that Dagster misreads."""
    if set(_MISREAD).isdisjoint(str(folder)):
        yield folder
        return
    with TemporaryDirectory(prefix="railrel-", ignore_cleanup_errors=True) as parent:
        link = Path(parent) / folder.name
        if not set(_MISREAD).isdisjoint(str(link)):
            raise InputError(
                str(folder),
                f"Dagster cannot work under a path with any of {' '.join(_MISREAD)}",
                "Give --out a plainer folder, or set TMPDIR to one.",
            )
        if sys.platform == "win32":
            from _winapi import CreateJunction

            # A symbolic link would need an administrator.
            CreateJunction(str(folder), str(link))
        else:
            link.symlink_to(folder, target_is_directory=True)
        yield link


@contextmanager
def _explaining_storage(home: Path) -> Iterator[None]:
    try:
        yield
    except (sqlalchemy.exc.DatabaseError, sqlite3.DatabaseError) as error:
        raise _unusable(home, getattr(error, "orig", error)) from None


def _unusable(home: Path, cause: object) -> InputError:
    return InputError(
        str(home),
        f"Dagster's history cannot be written ({cause})",
        "Make the folder and its files writable, or delete it: it holds no result.",
    )
