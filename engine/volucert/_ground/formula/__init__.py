"""The expression language of the standards' files. It has no loops and no way out to Python."""

from .compiler import dotted
from .expression import Comparison, Formula
from .values import (
    CalculationError,
    FormulaError,
    LooseText,
    Missing,
    Value,
    compare,
    is_array,
    plain,
    squeezed,
)

__all__ = [
    "CalculationError",
    "Comparison",
    "Formula",
    "FormulaError",
    "LooseText",
    "Missing",
    "Value",
    "compare",
    "dotted",
    "is_array",
    "plain",
    "squeezed",
]
