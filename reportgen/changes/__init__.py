"""Changes to a scenario, as small values in SI. Each does what pasting its keys into the file would do."""
