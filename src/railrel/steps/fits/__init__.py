"""Tests, fits, curves and forecasts of every group."""

from railrel.steps.fits import availability, fitting, fleet, forecasts

STAGES = (availability.STAGE, fitting.STAGE, fleet.STAGE, forecasts.STAGE)
