"""The pipeline's steps: each reads tables, calls the libraries and writes tables."""
