"""Records judged, and turned into failures and exposure."""

from railrel.steps.observations import exposure, records

STAGES = (records.STAGE, exposure.STAGE)
