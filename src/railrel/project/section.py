"""The base of every part of the project file."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from railrel.errors import valid_choices

_Item = TypeVar("_Item")

OneOrMany = Annotated[
    tuple[_Item, ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
]
"""A list that may be written as its single item."""


class SettingError(ValueError):
    """Raised by a validator. `keys` lead from the value being validated to the mistake."""

    def __init__(self, cause: str, remedy: str, *keys: str | int) -> None:
        super().__init__(cause, remedy, *keys)
        self.cause = cause
        self.remedy = remedy
        self.keys = keys


class Section(BaseModel):
    """A mapping with known keys. A key left empty takes its default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_by_name=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in keys and key not in cls.model_fields:
                raise SettingError(f"'{key}' is not a setting here", valid_choices(key, keys), key)
        return {key: value for key, value in data.items() if value is not None}
