"""Plots and the HTML page, made from the tables alone."""

from railrel.report.page import write_report
from railrel.report.standalone import key_plots

__all__ = ["key_plots", "write_report"]
