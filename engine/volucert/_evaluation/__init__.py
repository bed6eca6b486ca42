"""Pure functions from a record and a standard to a frozen Result."""

from .evaluate import evaluate
from .result import Result

__all__ = ["Result", "evaluate"]
