"""Common cause, system reliability and risk."""
