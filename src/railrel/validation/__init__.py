"""Data contracts and their checks."""
