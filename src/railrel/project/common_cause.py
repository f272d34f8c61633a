"""Beta estimated from the log."""

from typing import Any, Self

from pydantic import Field, model_validator

from railrel.project.section import Section, SettingError

LONGEST_WINDOW_HOURS = 720


class Member(Section):
    """A part of the log. A bare name is a subsystem."""

    subsystem: str = Field(description="The subsystem.")
    component: str | None = Field(None, description="Only this component's failures.")
    asset: str | None = Field(None, description="Only this asset's failures.")

    @model_validator(mode="before")
    @classmethod
    def _from_bare_name(cls, data: Any) -> Any:
        return {"subsystem": data} if isinstance(data, str) else data

    def __str__(self) -> str:
        return " / ".join(filter(None, (self.subsystem, self.component, self.asset)))


class CommonCauseGroup(Section):
    """Members that may fail together."""

    members: tuple[Member, ...] = Field((), description="Two or more parts of the log.")
    assets_of: Member | None = Field(
        None, description="In place of members: every asset of this subsystem or component."
    )
    window_hours: float = Field(
        1.0,
        ge=0,
        le=LONGEST_WINDOW_HOURS,
        description="Failures at most this far apart coincide.",
    )

    @model_validator(mode="after")
    def _has_members(self) -> Self:
        if self.assets_of and self.members:
            raise SettingError("members and assets_of are both given", "Keep one.", "assets_of")
        if self.assets_of and self.assets_of.asset:
            raise SettingError(
                "assets_of takes every asset", "Remove `asset`, or list members.", "assets_of"
            )
        if not self.assets_of and len(self.members) < 2:
            raise SettingError(
                "a common cause needs at least two members",
                "Write `members: [a, b]`, or `assets_of:` with a subsystem.",
            )
        return self


class CommonCauseSettings(Section):
    """Top-level keys of the project file."""

    common_cause: dict[str, CommonCauseGroup] = Field(
        default_factory=dict,
        description="Groups whose beta is estimated from the log, by the name that models use.",
    )
