"""The second step: the uncertainty of a measurement."""

from .derivatives import Derivatives
from .estimate import UncertaintyEstimate, estimate_uncertainty
from .monte_carlo import TRIALS, monte_carlo

__all__ = ["TRIALS", "Derivatives", "UncertaintyEstimate", "estimate_uncertainty", "monte_carlo"]
