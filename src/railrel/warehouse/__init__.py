"""The DuckDB file: building, publishing, migrating and exporting it."""
