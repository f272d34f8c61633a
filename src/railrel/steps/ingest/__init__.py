"""Exports to typed records."""
