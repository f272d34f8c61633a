"""The failure rate now, and when it last changed."""
