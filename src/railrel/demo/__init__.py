"""The example project: a simulated double-track line, exported as untidily as a real one."""
