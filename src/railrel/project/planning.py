"""Service reliability and allocation."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, PositiveInt, model_validator

from railrel.planning.problem import DEFAULT_TIME_LIMIT_SECONDS, Objective, Rules
from railrel.project.section import OneOrMany, Section, SettingError
from railrel.project.sources import SideFile

Amount = Annotated[float, Field(ge=0)]


def _one_needed(value: Any) -> Any:
    if isinstance(value, str):
        return {value: 1}
    if isinstance(value, list | tuple) and all(isinstance(name, str) for name in value):
        return dict.fromkeys(value, 1)
    return value


class Service(Section):
    operating_hours_per_year: float | None = Field(
        default=None,
        ge=1,
        description="The hours run in a year by all trains together, for the punctuality.",
    )
    period_days: int | None = Field(
        default=None,
        ge=1,
        le=36_500,
        description="The length of the two periods compared. By default 365, or half the log.",
    )


class Weights(Section):
    reliability: Amount = Field(default=1, description="The weight of 1 - failure rate per hour.")
    punctuality: Amount = Field(default=1, description="The weight of 1 - delay / operating time.")

    @model_validator(mode="after")
    def _check_not_both_zero(self) -> Self:
        if not self.reliability and not self.punctuality:
            raise SettingError("both weights are 0", "Make at least one of them positive.")
        return self


class Allocation(Section):
    alternatives: SideFile = Field(description="The table of alternatives.")
    objective: Objective = Field("delay", description="What the plan is to be best in.")
    budget: Amount | None = Field(None, description="The most that the plan may cost.")
    currency: str | None = Field(None, description="The unit of the costs, as a label.")
    max_failure_rate: PositiveFloat | None = Field(None, description="The system's cap, per hour.")
    min_mtbf: PositiveFloat | None = Field(None, description="The same cap as an MTBF, in hours.")
    max_subsystem_failure_rates: dict[str, PositiveFloat] = Field(
        default={}, description="Subsystems, each with its cap per hour."
    )
    max_delay: Amount | None = Field(None, description="The most delay, in train hours a year.")
    min_punctuality: float | None = Field(
        None, gt=0, le=1, description="The least punctuality, such as 0.97."
    )
    weights: Weights = Field(default_factory=Weights, description="Of the combined objective.")
    redundant: Annotated[dict[str, PositiveInt], BeforeValidator(_one_needed)] = Field(
        default={}, description="Redundant subsystems, each with how many components it needs."
    )
    rules: Rules = Field("sound", description="How the rates of a group's members combine.")
    years: PositiveFloat | None = Field(None, description="The horizon of the life-cycle cost.")
    discount_rate: float | None = Field(None, ge=0, lt=1, description="A year's, such as 0.05.")
    keep: OneOrMany[str] = Field(
        ("keep", "keep what we have"), description="Names of the alternative that is in service."
    )
    mtbf_of: Literal["asset", "fleet"] | None = Field(
        None, description="Whether the table's MTBFs are of one asset, or of all together."
    )
    budgets: OneOrMany[Amount] = Field((), description="Those of the sweep. By default 11.")
    time_limit_seconds: PositiveFloat = Field(
        DEFAULT_TIME_LIMIT_SECONDS, description="When the search for one plan stops."
    )


class PlanningSettings(Section):
    """Top-level keys of the project file."""

    service: Service = Field(default_factory=Service, description="Delay and punctuality.")
    allocation: Allocation | None = Field(None, description="A choice among investments.")

    @model_validator(mode="after")
    def _check_punctuality_has_time(self) -> Self:
        is_limited = self.allocation and self.allocation.min_punctuality is not None
        if is_limited and self.service.operating_hours_per_year is None:
            raise SettingError(
                "a least punctuality needs the operating time",
                "Set `operating_hours_per_year` under `service`.",
                *("allocation", "min_punctuality"),
            )
        return self
