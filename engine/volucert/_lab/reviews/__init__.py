"""A second person's review of a finished calibration. Names are as people type them: not authenticated."""
