"""The system models to solve."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from railrel.project.section import OneOrMany, Section, SettingError
from railrel.solver_limits import DEFAULT_NODE_LIMIT, LARGEST_NODE_LIMIT


def _files_or_model(entry: Any) -> Any:
    files = entry if isinstance(entry, list | tuple) else [entry]
    if isinstance(entry, dict) or (files and all(isinstance(file, str) for file in files)):
        return entry
    raise SettingError(
        "this is not a system", "Give a model file, a list of its files, or the model itself."
    )


class SystemAnalysis(Section):
    cut_set_limit: int = Field(
        default=100,
        ge=1,
        le=1_000_000,
        description="How many cut sets are listed. All are counted.",
    )
    uncertainty_draws: int = Field(
        default=2000,
        ge=100,
        le=100_000,
        description="Draws of the fitted parameters behind the bounds.",
    )
    simulation_runs: int | None = Field(
        default=None,
        ge=0,
        le=10_000_000,
        description="Runs of the simulation; 0 for none. By default up to 10,000, as size allows.",
    )
    node_limit: int = Field(
        default=DEFAULT_NODE_LIMIT,
        ge=1,
        le=LARGEST_NODE_LIMIT,
        description="The most decision-diagram nodes that one model may take.",
    )


class SystemSettings(Section):
    """Top-level keys of the project file."""

    systems: OneOrMany[Annotated[Any, AfterValidator(_files_or_model)]] | None = Field(
        default=None,
        description="Each a model file, a list of the files of one model, or the model itself. "
        "Without this key, all subsystems are taken in series.",
    )
    mission_times: OneOrMany[Annotated[float, Field(gt=0)]] = Field(
        default=(),
        description="Hours at which every system is solved, besides its model's own times.",
    )
    system_analysis: SystemAnalysis = Field(
        default_factory=SystemAnalysis, description="The limits and sizes of the system analysis."
    )
