"""Plots and the HTML page."""


def write_report(warehouse, project, path):  # placeholder until the report helper starts
    path.write_text("<!doctype html>")
