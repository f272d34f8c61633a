"""What a fleet's histories show beyond the chosen model: curves, bad assets, repairs, forecasts."""
