"""A balance in software, for the demonstration and the tests."""

from .simulated_balance import MISBEHAVIOURS, SimulatedBalance

__all__ = ["MISBEHAVIOURS", "SimulatedBalance"]
