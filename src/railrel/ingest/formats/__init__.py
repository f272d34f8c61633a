"""Files of any format, opened as sheets of text cells."""
