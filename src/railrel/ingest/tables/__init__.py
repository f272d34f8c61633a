"""The table in a sheet: its header, the roles of its columns, and which rows are data."""
