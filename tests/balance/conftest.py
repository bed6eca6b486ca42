import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from volucert._balance import asking, dialogue
from volucert._lab.equipment.balances import Balance, SimulatedBalance, balance_link


@pytest.fixture
def wired(tmp_path, monkeypatch):
    """Makes a simulated balance, and a connection to it."""
    monkeypatch.setattr(asking, "_AFTER_BUSY", 0.05)
    monkeypatch.setattr(asking, "_AFTER_STRAY", 0.2)
    monkeypatch.setattr(dialogue, "_FIRST_LISTEN", 0.05)
    with ExitStack() as stack:

        def make(protocol="mt-sics", *, over_socket=False, **keys):
            simulator = stack.enter_context(SimulatedBalance(protocol, serial="B0123456"))
            if over_socket or sys.platform == "win32":
                port = simulator.serve_socket()
            else:
                port = simulator.serve_terminal(tmp_path / "balance")
            simulator.load_mg = 99.71
            balance = stack.enter_context(Balance(balance_link(port, protocol, **keys)))
            return SimpleNamespace(simulator=simulator, balance=balance, port=port)

        yield make
