"""Pure steps from a record and a standard to a frozen Result: measure, budget, judge, explain."""

from .calibration import adapted, attribute_unit, decision_under, instrument_values, shown_unit, unit_beside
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
    "attribute_unit",
    "compared_figure",
    "decision_under",
    "evaluate",
    "evaluation_of",
    "instrument_values",
    "recalculate",
    "shown_unit",
    "unit_beside",
]
