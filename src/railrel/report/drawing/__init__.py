"""Charts and diagrams as SVG text."""
