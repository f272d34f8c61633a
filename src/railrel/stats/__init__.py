"""Statistics for all groups at once: arrays in, results out.

`analysis.analyse` takes `histories` through `estimation`, `diagnosis` and `model_choice`. `fleet`
holds the curves, forecasts and tables that stand beside the chosen model.
"""
