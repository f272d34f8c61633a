"""A project: its settings, where they came from and where its results go."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from railrel.errors import InputError
from railrel.project.analysis import AnalysisSettings
from railrel.project.common_cause import CommonCauseSettings
from railrel.project.forecast import ForecastSettings
from railrel.project.mistakes import describe_mistakes
from railrel.project.operations import OperationSettings
from railrel.project.planning import PlanningSettings
from railrel.project.records import RecordSettings
from railrel.project.sources import SourceSettings
from railrel.project.systems import SystemSettings
from railrel.project.versions import FORMAT_VERSION, upgrade_project
from railrel.yaml_document import YamlDocument, read_yaml

PROJECT_FILE = "project.yaml"


class Settings(
    OperationSettings,
    PlanningSettings,
    CommonCauseSettings,
    SystemSettings,
    ForecastSettings,
    AnalysisSettings,
    RecordSettings,
    SourceSettings,
):
    """The whole project file. Each base class brings the top-level keys of one topic."""

    format_version: int = Field(FORMAT_VERSION, description="The version of this file's format.")
    name: str | None = Field(None, description="The title of the report.")
    description: str | None = Field(None, description="Shown under the report's title.")
    seed: int = Field(1, ge=0, description="The seed of every simulation.")
    confidence: float = Field(0.95, ge=0.5, lt=1, description="The level of two-sided bounds.")


@dataclass(frozen=True)
class Project:
    settings: Settings
    folder: Path
    """What the paths in the settings are relative to."""
    out: Path
    document: YamlDocument | None = None
    """None where there is no project file."""
    as_of: date | None = None
    """The day at whose end the log is seen. None is the whole log."""

    @property
    def cut_off(self) -> datetime | None:
        """The midnight that ends the day `as_of`, on the project's clock."""
        return datetime.combine(self.as_of, time()) + timedelta(days=1) if self.as_of else None

    @property
    def name(self) -> str:
        return self.settings.name or self.folder.name

    def place(self, *keys: str | int) -> str:
        """Where a setting stands, for messages."""
        if self.document:
            return self.document.place(*keys)
        return f"setting {'.'.join(map(str, keys))}"


def project_from(data: Mapping[str, Any], folder: Path, out: Path) -> Project:
    """A project whose settings come from a program and not from a file."""
    return Project(_validate(data, None), folder, out)


def load_project(
    path: Path, out: Path | None = None, columns: Mapping[str, str] | None = None
) -> Project:
    """The project in a folder or project file, or one made up for a single log file.

    `columns` maps roles to column names in every source, over what the project file says.
    """
    if not path.exists():
        raise InputError(str(path), "does not exist", "Give a project folder or one log file.")
    file = path / PROJECT_FILE if path.is_dir() else path
    if not file.exists():
        raise InputError(
            str(path),
            f"holds no {PROJECT_FILE}",
            f"Write one with `railrel init {path} FILE...`, or give one log file.",
        )
    folder = file.absolute().parent
    document = read_yaml(file) if file.suffix.lower() in (".yaml", ".yml") else None
    if document:
        settings = _validate(upgrade_project(document), document)
        # Places reach the results, which must not depend on where the project lies.
        document = replace(document, name=file.name)
    else:
        settings = _validate({"name": file.stem, "sources": [{"path": file.name}]}, None)
    if columns:
        settings = _with_columns(settings, columns)
    return Project(settings, folder, results_folder(path, out), document)


def results_folder(path: Path, out: Path | None) -> Path:
    """Known without reading the project file, which may have a mistake."""
    return (out or (path.parent if path.is_file() else path) / "out").absolute()


def _validate(data: Mapping[str, Any], document: YamlDocument | None) -> Settings:
    try:
        return Settings.model_validate(dict(data))
    except ValidationError as error:
        raise describe_mistakes(error, data, document) from None


def _with_columns(settings: Settings, columns: Mapping[str, str]) -> Settings:
    sources = []
    for source in settings.sources:
        given = source.model_dump(exclude_unset=True, by_alias=True)
        given["columns"] = {**given.get("columns", {}), **columns}
        try:
            sources.append(type(source).model_validate(given))
        except ValidationError as error:
            mistake = describe_mistakes(error, given, None)
            raise InputError("--column", mistake.cause, mistake.remedy) from None
    return settings.model_copy(update={"sources": tuple(sources)})
