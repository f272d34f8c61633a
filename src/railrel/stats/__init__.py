"""Trend tests, fits and model choice: arrays in, results out."""
