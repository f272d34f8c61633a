"""Tests, fits and model choice."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from railrel.families import MODELS, family_named
from railrel.project.section import OneOrMany, Section, SettingError

if TYPE_CHECKING:
    ModelName = str
else:
    ModelName = Literal[MODELS]


class GroupAnalysis(Section):
    subsystem: str = Field(description="The subsystem.")
    component: str | None = Field(None, description="The component; none for the subsystem itself.")
    model: ModelName | None = Field(None, description="Use this model, whatever the tests say.")
    prior_mtbf: float | None = Field(
        None,
        gt=1e-100,
        lt=1e100,
        description="An MTBF known beforehand, such as a supplier's, in the group's time unit.",
    )
    prior_weight: float = Field(
        1.0, ge=0.1, le=1e9, description="The number of failures that prior_mtbf is worth."
    )

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.prior_mtbf is None and "prior_weight" in self.model_fields_set:
            raise SettingError("is the weight of no prior", "Add prior_mtbf.", "prior_weight")
        if self.prior_mtbf is None and self.model is None:
            raise SettingError("sets nothing for the group", "Add model or prior_mtbf.")
        if self.prior_mtbf and self.model and not family_named(self.model).has_constant_rate:
            raise SettingError(
                f"a prior is for a constant rate, and the model is {self.model}",
                "Remove prior_mtbf or model.",
                "prior_mtbf",
            )
        return self


class AnalysisOptions(Section):
    significance: float = Field(0.05, gt=0, lt=0.5, description="The level of the tests.")
    minimum_failures: int = Field(
        5, ge=3, description="With fewer failures, a constant rate is assumed without tests."
    )
    groups: OneOrMany[GroupAnalysis] = Field((), description="Forced models and priors.")


class AnalysisSettings(Section):
    """Top-level keys of the project file."""

    analysis: AnalysisOptions = Field(
        default_factory=lambda: AnalysisOptions.model_validate({}),
        description="The tests, the choice of models, and priors.",
    )
    rate_basis: Literal["current", "model"] = Field(
        "current",
        description="What systems, risk and allocation take: the rate now, or the model.",
    )
