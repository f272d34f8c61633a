"""Files to text rows to typed records."""
