"""Student's distribution: the coverage factor, and probabilities."""

import math
from functools import lru_cache


def coverage_factor(dof: float | None, probability: float) -> float:
    """For `dof` truncated to a whole number (GUM G.4.1); None is infinite."""
    return _factor(math.inf if dof is None else whole_degrees(dof), probability)


@lru_cache(maxsize=1024)
def _factor(dof: float, probability: float) -> float:
    from GTC import reporting

    return float(reporting.k_factor(dof, probability))


def probability_below(t: float, dof: float | None) -> float:
    """Of Student's distribution, with `dof` truncated as for the coverage factor; the normal one for None."""
    if dof is None:
        return math.erfc(-t / math.sqrt(2)) / 2
    from scipy.special import stdtr  # type: ignore[import-untyped]

    return float(stdtr(whole_degrees(dof), t))


def whole_degrees(dof: float) -> int:
    # Welch–Satterthwaite may give 8.999999999 for 9.
    return max(1, math.floor(dof + 1e-9))
