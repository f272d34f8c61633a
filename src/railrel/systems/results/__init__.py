"""What is worked out from a bound model."""
