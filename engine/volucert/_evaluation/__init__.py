"""Pure steps from a record and a standard to a frozen Result: measure, budget, judge, explain."""

from .calibration import adapted, instrument_values, shown_unit
from .evaluate import evaluate
from .judge.decision import WORST_FIRST, compared_figure
from .result import Result

__all__ = [
    "WORST_FIRST",
    "Result",
    "adapted",
    "compared_figure",
    "evaluate",
    "instrument_values",
    "shown_unit",
]
