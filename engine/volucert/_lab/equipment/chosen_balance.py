"""The balance of a calibration. Its port comes from the workspace's own lab file, and from nowhere else."""

import secrets
import threading
import time

from ..._record import Lab
from ..calibrations.worksheet.worksheet import Worksheet
from .balances import Balance, BalanceLink, lab_balances

# A screen that has not asked for so long was closed, and what was printed since is no reading of its.
_LONGEST_SILENCE = 3.0


def chosen_equipment(worksheet: Worksheet, lab: Lab, role: str = "balance") -> str:
    """Its id in the lab file; empty where the certificate will name none of that file's."""
    key = f"equipment.{role}"
    if "lab" in worksheet.kept:
        return ""
    name = worksheet.fields.get(key, "")
    if not name and key not in worksheet.kept and worksheet.equipment is None:
        return lab.default_equipment.get(role, "")
    return name


def chosen_link(worksheet: Worksheet, lab: Lab) -> BalanceLink | None:
    """None where the certificate will name a balance that the lab file has no port for."""
    return lab_balances(lab).get(chosen_equipment(worksheet, lab))


class OpenBalances:
    """This process's connections, one for each port. `server` tells it from other processes."""

    def __init__(self) -> None:
        self.server = secrets.token_hex(8)
        self._lock = threading.Lock()
        self._by_port: dict[str, Balance] = {}
        self._listeners: dict[str, tuple[str, float]] = {}

    def get(self, link: BalanceLink) -> Balance:
        with self._lock:
            balance = self._by_port.get(link.port)
            if balance and balance.link == link:
                return balance
            if balance:
                balance.close()
            self._by_port[link.port] = Balance(link)
            return self._by_port[link.port]

    def all(self) -> list[Balance]:
        with self._lock:
            return list(self._by_port.values())

    def listener(self, link: BalanceLink) -> str | None:
        """The name of the worksheet whose screen is listening."""
        name, heard = self._listeners.get(link.port, ("", 0.0))
        return name if name and time.monotonic() - heard < _LONGEST_SILENCE else None

    def listens(self, link: BalanceLink, name: str) -> None:
        self._listeners[link.port] = name, time.monotonic()

    def close(self) -> None:
        with self._lock:
            for balance in self._by_port.values():
                balance.close()
