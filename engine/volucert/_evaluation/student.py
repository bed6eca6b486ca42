"""Student's distribution: the coverage factor, and probabilities."""

import math
from functools import lru_cache

_AS_INFINITE = 1e5  # degrees of freedom, as in GTC


def coverage_factor(dof: float | None, probability: float) -> float:
    """For `dof` truncated to a whole number (GUM G.4.1); None is infinite."""
    return _factor(math.inf if dof is None else whole_degrees(dof), probability)


@lru_cache(maxsize=1024)
def _factor(dof: float, probability: float) -> float:
    from scipy.special import ndtri, stdtrit  # type: ignore[import-untyped]

    below = (1.0 + probability / 100.0) / 2.0
    return float(ndtri(below) if dof > _AS_INFINITE else stdtrit(dof, below))


def probability_below(t: float, dof: float | None) -> float:
    """Of Student's distribution, with `dof` truncated as for the coverage factor; the normal one for None."""
    if dof is None:
        return math.erfc(-t / math.sqrt(2)) / 2
    from scipy.special import stdtr

    return float(stdtr(whole_degrees(dof), t))


def whole_degrees(dof: float) -> int:
    # Welch–Satterthwaite may give 8.999999999 for 9.
    return max(1, math.floor(dof + 1e-9))
