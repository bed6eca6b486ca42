"""What a balance gives: a reading, and its own identity."""

import collections
import re
import threading
from dataclasses import dataclass
from typing import Self, cast

from .._ground.errors import excerpt
from .._ground.messages import Message, say
from .._ground.quantities import Quantity, narrow
from .lines import BalanceLine, LineKind

_MOST_SET_ASIDE = 100


class SetAsideLines:
    """The lines that became no reading, until someone takes them. Of a stream, only the last are kept."""

    def __init__(self) -> None:
        self._lines: collections.deque[BalanceLine] = collections.deque(maxlen=_MOST_SET_ASIDE)
        self._lock = threading.Lock()

    def add(self, lines: list[BalanceLine]) -> None:
        with self._lock:
            self._lines.extend(line for line in lines if line.kind is not LineKind.ACKNOWLEDGEMENT)

    def take(self) -> tuple[BalanceLine, ...]:
        with self._lock:
            lines = tuple(self._lines)
            self._lines.clear()
        return lines


@dataclass(frozen=True)
class BalanceReading:
    weight: Quantity
    line: str
    """The balance's own line, without its ending."""
    set_aside: tuple[BalanceLine, ...] = ()
    """The other lines that came since the last reading."""

    @classmethod
    def of(cls, line: BalanceLine, set_aside: tuple[BalanceLine, ...]) -> Self:
        return cls(cast(Quantity, line.weight), line.text, set_aside)

    @property
    def mg(self) -> float:
        return self.weight.to("mg")


@dataclass(frozen=True)
class BalanceStatus:
    connected: bool = False
    serial: str = ""
    """As the balance tells it; empty if it does not."""
    mismatch: Message | None = None


def serial_mismatch(told: str, expected: str) -> Message | None:
    if not told or not expected or _essence(told) == _essence(expected):
        return None
    return say(
        "The balance on this port has the serial number {told}, but the lab file says {expected}. Check which balance is connected.",
        told=excerpt(told),
        expected=excerpt(expected),
    )


def _essence(serial: str) -> str:
    """A balance pads its number with zeros, and leaves out the dashes of its type plate."""
    return re.sub(r"[\W_]", "", narrow(serial)).casefold().lstrip("0")
