"""Delays, life-cycle cost and allocation."""
