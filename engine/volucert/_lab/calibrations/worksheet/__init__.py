"""A worksheet is a calibration in the making: its fields as typed, its readings, and their log."""
