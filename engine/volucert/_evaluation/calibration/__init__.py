"""Hold a record against what its standard declares, and give the formulas their inputs in base units."""

from .attributes import attribute_unit, instrument_values, shown_unit, unit_beside
from .binding import Calibration, bind
from .standard_terms import decision_under
from .unused_keys import adapted

__all__ = [
    "Calibration",
    "adapted",
    "attribute_unit",
    "bind",
    "decision_under",
    "instrument_values",
    "shown_unit",
    "unit_beside",
]
