"""Tests, fits, curves and forecasts of every group."""

from railrel.steps.fits import availability, current, fitting, fleet, forecasts

STAGES = (availability.STAGE, fitting.STAGE, current.STAGE, fleet.STAGE, forecasts.STAGE)
