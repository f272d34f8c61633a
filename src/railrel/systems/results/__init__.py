"""The figures of a bound model: reliability, availability, MTTF, cut sets and their bounds."""
