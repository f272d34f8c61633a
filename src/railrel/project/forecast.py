"""The forecast and its backtest."""

from pydantic import Field

from railrel.project.section import Section

_CENTURY_DAYS = 36_525


class Forecast(Section):
    horizon_days: float = Field(
        default=365, gt=0, le=_CENTURY_DAYS, description="How far ahead a dated log is forecast."
    )
    horizon_age: float | None = Field(
        default=None,
        gt=0,
        description="How much older each asset of an age log or life table gets, in its time "
        "unit. By default a quarter of the oldest age.",
    )


class ForecastSettings(Section):
    """Top-level keys of the project file."""

    forecast: Forecast = Field(default_factory=Forecast, description="The forecast's horizon.")
