"""Which subsystems there are, and the observation window, fleet and clock of each."""
