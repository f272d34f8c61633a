"""The system models to solve."""

from railrel.project.section import Section


class SystemSettings(Section):
    """Top-level keys of the project file."""
