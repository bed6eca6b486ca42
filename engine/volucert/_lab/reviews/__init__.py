"""A second person's review of a finished calibration."""
