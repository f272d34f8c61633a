"""Speed, memory and error-rate measurements. Run one with `python -m benchmarks.NAME`."""
