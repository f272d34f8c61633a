"""Service reliability and allocation."""

from railrel.project.section import Section


class PlanningSettings(Section):
    """Top-level keys of the project file."""
