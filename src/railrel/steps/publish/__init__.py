"""One database and one report from the stores of the other steps."""
