"""Common cause, system reliability and risk."""

from railrel.steps.systems import common_cause, reliability, risk

STAGES = (common_cause.STAGE, reliability.STAGE, risk.STAGE)
