"""Rows of text made into typed records, one block at a time."""
