"""Which exports to read, and how."""

import codecs
from functools import cache
from importlib.resources import files
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from railrel.errors import valid_choices
from railrel.notation.roles import LAYOUTS, ROLES
from railrel.project.section import OneOrMany, Section, SettingError

DateOrder = Literal["day_first", "month_first", "year_first"]
Calendar = Literal["gregorian", "jalali"]
DecimalMark = Literal["point", "comma"]
DurationUnit = Literal["seconds", "minutes", "hours", "days"]


@cache
def _time_zones() -> list[str]:
    names = (files("tzdata") / "zones").read_text(encoding="utf-8").split()
    # Factory stands for a clock that has not been set.
    return sorted(set(names) - {"Factory"})


def _known_time_zone(name: str) -> str:
    """ZoneInfo takes any file that opens: europe/paris on Windows, localtime on Linux."""
    known = _time_zones()
    if name in known:
        return name
    alike = [zone for zone in known if name.casefold().replace(" ", "_") in zone.casefold()]
    remedy = "Give a name from the IANA database, such as Asia/Tehran, Europe/Paris or UTC."
    raise SettingError(
        f"'{name}' is not a time zone", valid_choices(name, alike) if alike else remedy
    )


def _blank_is_empty_text(value: Any) -> Any:
    values = value if isinstance(value, list | tuple) else [value]
    return ["" if item is None else str(item) for item in values]


def _path_alone(value: Any) -> Any:
    return {"path": value} if isinstance(value, str) else value


TimeZone = Annotated[str, AfterValidator(_known_time_zone)]
Texts = Annotated[tuple[str, ...], BeforeValidator(_blank_is_empty_text)]


class Reading(Section):
    """How to read a table. What is left out is found from the file."""

    columns: dict[str, Texts] = Field(
        default={},
        description="The column that has each role, or its names over the years. Empty: none.",
    )
    sheets: OneOrMany[str] = Field(
        default=(), description="The sheets to read; * and ? are wildcards."
    )
    header_row: int | None = Field(default=None, ge=1, description="The row of the column names.")
    encoding: str | None = Field(
        default=None, description="Such as utf-8, utf-16, cp1252 or cp1256."
    )
    separator: str | None = Field(default=None, description="One character, or `tab`.")
    date_order: DateOrder | None = Field(default=None, description="How to read 01/02/03.")
    calendar: Calendar | None = Field(default=None, description="The calendar of the dates.")
    decimal_mark: DecimalMark | None = Field(
        default=None, description="How to read 1.234 and 1,234."
    )

    @field_validator("encoding")
    @classmethod
    def _check_encoding(cls, name: str) -> str:
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise SettingError(
                f"'{name}' is not an encoding", "Usual ones: utf-8, utf-16, cp1252, cp1256."
            ) from None
        return codecs.lookup(name).name

    @field_validator("separator")
    @classmethod
    def _check_separator(cls, text: str) -> str:
        separator = {"tab": "\t", "\\t": "\t"}.get(text, text)
        if len(separator) != 1 or separator in '"\r\n':
            raise SettingError(
                f"'{text}' is not a separator", 'Give one character in quotes, such as ";", or tab.'
            )
        return separator


class TableFile(Reading):
    path: str = Field(description="The file, relative to the project file.")


SideFile = Annotated[TableFile, BeforeValidator(_path_alone)]
"""A setting that names a table: its path alone, or `path:` with the keys of `Reading`."""


class Source(Reading):
    path: OneOrMany[str] = Field(
        min_length=1, description="Files, folders or globs, relative to the project file."
    )
    layout: Literal["dated_log", "age_log", "life_table"] | None = Field(
        default=None, description="The layout, where the columns would fit more than one."
    )
    subsystem: str | None = Field(default=None, description="The subsystem of every row.")
    component: str | None = Field(default=None, description="The component of every row.")
    time_zone: TimeZone | None = Field(
        default=None, description="The clock of these files, if it is not the project's."
    )
    downtime_unit: DurationUnit | None = Field(
        default=None, description="By default the unit in the column's name, else hours."
    )
    delay_unit: DurationUnit | None = Field(
        default=None, description="By default the unit in the column's name, else minutes."
    )
    placeholders: Texts | None = Field(
        default=None,
        description="What stands for an unknown asset, in place of 0, n/a and the like.",
    )
    plausible_years: tuple[int, int] | None = Field(
        default=None, description="The first and last Gregorian year that a failure may have."
    )

    @model_validator(mode="after")
    def _check_roles(self) -> Self:
        roles = LAYOUTS[self.layout].roles if self.layout else tuple(ROLES)
        for role in self.columns:
            if role not in roles:
                cause = f"'{role}' is not a role" + (f" in {self.layout}" if self.layout else "")
                raise SettingError(cause, valid_choices(role, roles), "columns", role)
            if role in ("subsystem", "component") and getattr(self, role) and self.columns[role][0]:
                raise SettingError(
                    f"the {role} is both fixed and read from a column", "Remove one.", role
                )
        if self.plausible_years and self.plausible_years[0] > self.plausible_years[1]:
            raise SettingError("the years are out of order", "Swap them.", "plausible_years")
        return self


class ExcludeRule(Section):
    reason: str | None = Field(default=None, description="Why such rows are no failures.")
    where: dict[str, Texts] = Field(
        default={}, description="Roles or columns, each with the values or wildcards to exclude."
    )
    unless: dict[str, Texts] = Field(default={}, description="The same, for rows to keep.")

    @model_validator(mode="after")
    def _check_has_condition(self) -> Self:
        if not self.where and not self.unless:
            raise SettingError(
                "the rule has no condition", "Add one, such as `where: {cause: [TEST, NFF*]}`."
            )
        return self

    @property
    def name(self) -> str:
        conditions = [
            f"{column} is {negation}{' or '.join(value or 'empty' for value in values)}"
            for negation, columns in (("", self.where), ("not ", self.unless))
            for column, values in columns.items()
        ]
        return self.reason or ", ".join(conditions)


class SourceSettings(Section):
    sources: OneOrMany[Annotated[Source, BeforeValidator(_path_alone)]] = Field(
        min_length=1, description="The exports, oldest first."
    )
    time_zone: TimeZone | None = Field(
        default=None,
        description="The railway's clock, such as Asia/Tehran. Without it, no summer time.",
    )
    exclude: OneOrMany[ExcludeRule] = Field(default=(), description="Rows that are no failures.")

    @model_validator(mode="after")
    def _check_time_zones(self) -> Self:
        for index, source in enumerate(self.sources):
            if source.time_zone and not self.time_zone:
                raise SettingError(
                    "the source has a time zone and the project has none",
                    "Set `time_zone` at the top level too.",
                    *("sources", index, "time_zone"),
                )
        return self
