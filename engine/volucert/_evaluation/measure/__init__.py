"""The first step: from readings to values."""

from .fit import LEAST_SETTINGS, LineFigures, fit_lines, line_figures
from .measurement import Measurement, measure
from .plausibility import check_span, grubbs_outlier
from .point import Point

__all__ = [
    "LEAST_SETTINGS", "LineFigures", "Measurement", "Point", "check_span", "fit_lines", "grubbs_outlier", "line_figures",
    "measure",
]  # fmt: skip
