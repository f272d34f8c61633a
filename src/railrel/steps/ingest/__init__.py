"""Exports to typed records."""

from railrel.steps.ingest import records

STAGES = (records.STAGE,)
