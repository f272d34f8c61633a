"""Delay ranking, failure modes and investment."""

from railrel.steps.planning import allocation, service

STAGES = (service.STAGE, allocation.STAGE)
