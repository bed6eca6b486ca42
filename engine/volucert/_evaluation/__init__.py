"""Pure steps from a record and a standard to a frozen Result: measure, budget, judge, explain."""

from .calibration import adapted, instrument_values, shown_unit
from .evaluate import evaluate, recalculate
from .judge.decision import WORST_FIRST, compared_figure
from .result import Evaluation, Result, evaluation_of
from .result_types import FAILED, PASSED

__all__ = [
    "FAILED",
    "PASSED",
    "WORST_FIRST",
    "Evaluation",
    "Result",
    "adapted",
    "compared_figure",
    "evaluate",
    "evaluation_of",
    "instrument_values",
    "recalculate",
    "shown_unit",
]
