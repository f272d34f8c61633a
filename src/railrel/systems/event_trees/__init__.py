"""An event tree as part of a model: its forks, its paths and the events that they refer to.

The checks of a model need these. `railrel.risk` gives the paths their probabilities.
"""
