"""The third step: limits, checks and verdicts."""

from .checks import CheckOutcome, run_checks
from .classes import assign_class
from .false_fails import FalseFails
from .judged_series import JudgedSeries, judge_series
from .verdict import Judgement, judge

__all__ = [
    "CheckOutcome",
    "FalseFails",
    "JudgedSeries",
    "Judgement",
    "assign_class",
    "judge",
    "judge_series",
    "run_checks",
]
