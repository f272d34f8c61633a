"""Tests, fits, curves and forecasts of every group."""
