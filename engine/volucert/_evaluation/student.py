"""Student's coverage factor."""

import math
from functools import lru_cache


def coverage_factor(dof: float | None, probability: float) -> float:
    """For `dof` truncated to a whole number (GUM G.4.1); None is infinite."""
    # Welch–Satterthwaite may give 8.999999999 for 9.
    return _factor(math.inf if dof is None else max(1, math.floor(dof + 1e-9)), probability)


@lru_cache(maxsize=1024)
def _factor(dof: float, probability: float) -> float:
    from GTC import reporting

    return float(reporting.k_factor(dof, probability))
