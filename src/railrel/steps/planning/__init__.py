"""Delay ranking, failure modes and investment."""
