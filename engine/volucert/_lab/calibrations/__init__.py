"""Start, weigh, correct and issue a calibration."""
