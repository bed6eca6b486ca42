"""Start, change and issue unfinished calibrations."""
