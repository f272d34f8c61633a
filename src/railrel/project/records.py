"""From records to failures and exposure."""

from railrel.project.section import Section


class RecordSettings(Section):
    """Top-level keys of the project file."""
