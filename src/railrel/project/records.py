"""Settings for duplicates, causes, the asset register and the period of observation."""

from datetime import datetime, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, model_validator

from railrel.notation.dates import parse_date
from railrel.project.section import OneOrMany, Section, SettingError
from railrel.project.sources import SideFile

TimeUnit = Literal[
    "hours", "days", "weeks", "months", "years", "operating_hours", "kilometres", "miles", "cycles"
]
_POSSIBLE_YEARS = range(1825, 2200)
_OTHER_SPELLINGS = {
    "km": "kilometres",
    "kilometers": "kilometres",
    "operating hours": "operating_hours",
}


def usual_unit_name(name: Any) -> Any:
    return _OTHER_SPELLINGS.get(name, name) if isinstance(name, str) else name


def _date_as_written(value: Any) -> str:
    if parse_date(str(value)).year not in _POSSIBLE_YEARS:
        raise SettingError(
            f"no railway was observed on '{value}'", "Correct the year, or leave the setting out."
        )
    return str(value)


DateText = Annotated[str, BeforeValidator(_date_as_written)]
"""Kept as text: `through: 2024-03-31` includes that day, and `2024-03-31 00:00` does not."""


class Period(Section):
    from_: DateText | None = Field(
        default=None, alias="from", description="The first day, or a date and time."
    )
    through: DateText | None = Field(
        default=None, description="The last day, included, or a date and time."
    )

    @property
    def start(self) -> datetime | None:
        return parse_date(self.from_) if self.from_ else None

    @property
    def end(self) -> datetime | None:
        if not self.through:
            return None
        return parse_date(self.through) + timedelta(days=0 if self.ends_at_a_time else 1)

    @property
    def ends_at_a_time(self) -> bool:
        return ":" in (self.through or "")

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.start and self.end and self.end <= self.start:
            raise SettingError(
                f"'{self.through}' is not after '{self.from_}'", "Correct one of them.", "through"
            )
        return self


class Gap(Period):
    from_: DateText = Field(alias="from", description="The first day or date_time without records.")
    through: DateText = Field(description="The last day, included, or date_time without records.")


class Observation(Period):
    """The period and fleet observed, and the unit in which their exposure is counted."""

    gaps: OneOrMany[Gap] = Field(default=(), description="Periods in which the log was not kept.")
    fleet_size: int | None = Field(
        default=None, ge=1, le=10**9, description="How many assets there are, failed or not."
    )
    as_one_system: bool = Field(
        default=False, description="Ignore the assets: the subsystem is one unit."
    )
    time_unit: Annotated[TimeUnit, BeforeValidator(usual_unit_name)] | None = Field(
        default=None, description="The unit of ages, exposure and MTBF. Hours by default."
    )
    usage_per_day: PositiveFloat | None = Field(
        default=None, description="How much of `time_unit` an asset gathers in a calendar day."
    )
    meter_readings: SideFile | None = Field(
        default=None, description="A table of asset, read_at and meter, in `time_unit`."
    )
    exclude_downtime: bool = Field(
        default=False, description="Stop an asset's clock while it is down."
    )
    merge_within_minutes: float | None = Field(
        default=None,
        ge=0,
        description="A report this soon after the one before is the same failure.",
    )

    @model_validator(mode="after")
    def _check_alternatives(self) -> Self:
        if self.usage_per_day and self.meter_readings:
            raise SettingError(
                "usage comes from both a rate and meter readings", "Remove one.", "usage_per_day"
            )
        if self.as_one_system and self.fleet_size:
            raise SettingError("one system has no fleet size", "Remove one.", "fleet_size")
        return self


class CauseRule(Section):
    codes: OneOrMany[str] = Field(min_length=1, description="Codes; * and ? are wildcards.")
    subsystem: str | None = Field(
        default=None, description="Their subsystem; by default the row's own."
    )
    component: str | None = Field(
        default=None, description="Their component; by default the row's own."
    )

    @model_validator(mode="after")
    def _check_has_target(self) -> Self:
        if not self.subsystem and not self.component:
            raise SettingError("the codes lead nowhere", "Add `subsystem`, `component` or both.")
        return self


class Causes(Section):
    map: OneOrMany[CauseRule] = Field(
        default=(), description="Codes with their subsystem and component."
    )
    table: SideFile | None = Field(default=None, description="The same as a table of cause codes.")
    unmapped: Literal["keep", "exclude", "quarantine"] = Field(
        default="keep", description="What becomes of a row whose code is in neither."
    )

    @model_validator(mode="after")
    def _check_has_codes(self) -> Self:
        if not self.map and not self.table:
            raise SettingError("no code is mapped", "Add `map` or `table`, or remove `causes`.")
        return self


class Duplicates(Section):
    match_by: Literal["record_id", "content", "roles"] | None = Field(
        default=None,
        description="What shows that two exports hold the same record: its id, all of its cells, "
        "or the cells that have a role. By default the id, and all cells where there is none.",
    )
    identical_rows: Literal["keep", "drop"] = Field(
        default="keep", description="What becomes of rows that repeat within one file."
    )


class RecordSettings(Section):
    max_quarantined_share: float = Field(
        default=0.1,
        ge=0,
        le=1,
        description="With a larger share of bad rows, the run stops. Unless set, one row passes.",
    )
    duplicates: Duplicates = Field(
        default_factory=Duplicates, description="How repeated records are found."
    )
    causes: Causes | None = Field(
        default=None, description="Cause codes to subsystem and component."
    )
    asset_register: SideFile | None = Field(
        default=None,
        description="A table of all assets, with their in-service and retirement dates.",
    )
    observation: Observation = Field(
        default_factory=Observation, description="The window, fleet and clock of every subsystem."
    )
    subsystems: dict[str, Observation] = Field(
        default={}, description="The keys of `observation`, for one subsystem."
    )
