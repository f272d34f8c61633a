"""The six steps, and all that each may depend on. Reading this imports none of their code."""

from dataclasses import dataclass

from railrel.project.settings import Settings


@dataclass(frozen=True)
class Step:
    """Its stages are `STAGES` in `railrel.steps.<name>`."""

    name: str
    description: str
    upstream: tuple[str, ...]
    """The steps whose stored tables it reads."""
    settings: tuple[str, ...]
    """The top-level keys of the project file that it reads. Reading another fails."""
    packages: tuple[str, ...] = ()
    """Those that it uses besides `SHARED_CODE`. They make its code version."""


SHARED_CODE = ("families", "ingest", "notation", "operations", "project", "validation", "warehouse")
"""Every step uses these, and the modules that lie directly in `railrel` and `railrel.steps`."""

INGEST = Step(
    "ingest",
    "Reads the exports into typed records.",
    upstream=(),
    settings=("sources", "time_zone", "exclude"),
)
OBSERVATIONS = Step(
    "observations",
    "Judges every record, and works out failures and exposure.",
    upstream=("ingest",),
    settings=(
        *("time_zone", "max_quarantined_share", "duplicates", "causes"),
        *("asset_register", "observation", "subsystems"),
    ),
)
FITS = Step(
    "fits",
    "Tests, fits and forecasts every group.",
    upstream=("observations",),
    settings=("confidence", "seed", "analysis", "rate_basis", "forecast"),
    packages=("stats",),
)
SYSTEMS = Step(
    "systems",
    "Estimates common cause, and solves the system models and event trees.",
    upstream=("observations", "fits"),
    settings=(
        *("confidence", "seed", "rate_basis", "common_cause"),
        *("systems", "mission_times", "system_analysis"),
    ),
    packages=("stats", "systems", "risk", "model_files"),
)
PLANNING = Step(
    "planning",
    "Ranks the causes of delay, and chooses among investments.",
    upstream=("observations", "fits"),
    settings=("rate_basis", "service", "allocation"),
    packages=("stats", "planning"),
)
PUBLISH = Step(
    "publish",
    "Assembles the database and the report, and puts them in place.",
    upstream=("ingest", "observations", "fits", "systems", "planning"),
    # `runs` records them all.
    settings=tuple(Settings.model_fields),
    packages=("report",),
)

STEPS = {step.name: step for step in (INGEST, OBSERVATIONS, FITS, SYSTEMS, PLANNING, PUBLISH)}
"""In the order in which they run."""
