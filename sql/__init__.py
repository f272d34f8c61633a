"""One SELECT per table."""
