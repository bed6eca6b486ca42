"""Pure functions from a record and a standard to a frozen Result."""

from .evaluate import evaluate
from .inputs import instrument_values, shown_unit
from .keys import adapted
from .reported import compared_figure
from .result import Result

__all__ = ["Result", "adapted", "compared_figure", "evaluate", "instrument_values", "shown_unit"]
