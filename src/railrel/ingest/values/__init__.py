"""Columns of text read as dates and numbers, by conventions decided on all of their rows."""
