"""Hold a record against what its standard declares, and give the formulas their inputs in base units."""

from .binding import Calibration, bind
from .instrument import instrument_values, shown_unit
from .keys import adapted

__all__ = ["Calibration", "adapted", "bind", "instrument_values", "shown_unit"]
