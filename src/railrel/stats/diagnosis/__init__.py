"""Tests of repairable assets for trend, correlation, unequal rates and clustering."""
