"""The forecast and its backtest."""

from railrel.project.section import Section


class ForecastSettings(Section):
    """Top-level keys of the project file."""
