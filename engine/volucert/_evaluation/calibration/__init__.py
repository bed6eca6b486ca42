"""Hold a record against what its standard declares, and give the formulas their inputs in base units."""

from .attributes import instrument_values, shown_unit
from .binding import Calibration, bind
from .unused_keys import adapted

__all__ = ["Calibration", "adapted", "bind", "instrument_values", "shown_unit"]
