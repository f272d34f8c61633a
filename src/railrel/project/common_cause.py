"""Beta estimated from the log."""

from railrel.project.section import Section


class CommonCauseSettings(Section):
    """Top-level keys of the project file."""
