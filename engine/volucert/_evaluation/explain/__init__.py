"""The last step: a judgement in the result's unit, with its printed figures and its sentences."""

from .series_results import series_result
from .whole_result import explain

__all__ = ["explain", "series_result"]
