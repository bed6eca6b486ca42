"""The third step: limits, checks and verdicts."""

from .checks import CheckOutcome, run_checks
from .classes import assign_class
from .judged_series import JudgedSeries, evaluate_series
from .verdict import Judgement, judge

__all__ = [
    "CheckOutcome",
    "JudgedSeries",
    "Judgement",
    "assign_class",
    "evaluate_series",
    "judge",
    "run_checks",
]
