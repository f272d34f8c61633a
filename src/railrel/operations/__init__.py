"""Running unattended: one writer, workers, and noticing changed inputs."""
