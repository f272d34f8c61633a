"""Rows and tables checked against their contracts."""
