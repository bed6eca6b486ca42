"""The expression language of the standards' files. It has no loops and no way out to Python."""

from .expression import Comparison, Formula
from .values import FormulaError, LooseText, Missing, Value, compare, is_array, plain, squeezed

__all__ = [
    "Comparison",
    "Formula",
    "FormulaError",
    "LooseText",
    "Missing",
    "Value",
    "compare",
    "is_array",
    "plain",
    "squeezed",
]
