"""Tests, fits and model choice."""

from railrel.project.section import Section


class AnalysisSettings(Section):
    """Top-level keys of the project file."""
