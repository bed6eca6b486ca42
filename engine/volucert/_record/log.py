"""The original observations of a calibration (ISO/IEC 17025 7.5)."""

from .._validation import Model, String


class LogEntry(Model):
    time: String
