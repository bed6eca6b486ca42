"""Try a standard on every instrument that it describes, and find the mistakes that leave it loadable."""

from .all_findings import stopping_problems, sweep
from .limit_curves import LimitCurve, limit_curves
from .limit_differences import LimitDifference, limit_differences
from .sweep_finding import SweepFinding

__all__ = [
    "LimitCurve", "LimitDifference", "SweepFinding", "limit_curves", "limit_differences", "stopping_problems", "sweep",
]  # fmt: skip
