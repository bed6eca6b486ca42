"""A balance that is connected, or will be again: each call opens the port if it has to."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from .balance_reading import BalanceReading, BalanceStatus, SetAsideLines, serial_mismatch
from .dialogue import Dialogue
from .lines import BalanceLine
from .link import BalanceLink
from .port import Port
from .relay import Relay
from .trouble import BalanceError


class Balance:
    """Its calls block, and take turns if several threads make them. They raise BalanceError."""

    def __init__(self, link: BalanceLink) -> None:
        self.link = link
        self.status = BalanceStatus()
        self.relay: Relay | None = None
        self._dialogue: Dialogue | None = None
        self._set_aside = SetAsideLines()
        self._turn = threading.RLock()

    def connect(self) -> BalanceStatus:
        with self._connected():
            return self.status

    def weigh(self) -> BalanceReading:
        """Ask for a stable weight, and again while the balance is busy, until the time limit."""
        with self._connected() as dialogue:
            return dialogue.weigh()

    def wait_for_print(self, seconds: float) -> BalanceReading | None:
        """The next press of the print key, or None if there is none in that time."""
        with self._connected() as dialogue:
            return dialogue.wait_for_print(seconds)

    def discard_waiting(self) -> None:
        """Set aside the presses that were made while nobody listened."""
        with self._connected() as dialogue:
            dialogue.clear_the_line()

    def tare(self) -> None:
        """Returns once the tare is done."""
        with self._connected() as dialogue:
            dialogue.tare()

    def new_relay(self) -> Relay:
        """A page has opened the port. An earlier page's bytes no longer count."""
        if self.relay:
            self.relay.lose()
        self.relay = relay = Relay()
        return relay

    def take_set_aside(self) -> tuple[BalanceLine, ...]:
        """The lines that became no reading, and have not gone out with one. It never waits."""
        return self._set_aside.take()

    def close(self) -> None:
        with self._turn:
            if self._dialogue:
                self._dialogue.port.close()
            self._dialogue = None
            self.status = BalanceStatus()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _connected(self) -> Iterator[Dialogue]:
        with self._turn:
            # It may have been unplugged, and plugged in again, since the last call.
            if self._dialogue and self._dialogue.port.is_lost():
                self.close()
            try:
                yield self._dialogue or self._open()
            except BalanceError as error:
                # Windows calls a lost port open for ever, so it is closed here, and opened anew next time.
                if error.trouble == "unplugged" or not self.status.connected:
                    self.close()
                raise

    def _open(self) -> Dialogue:
        self._dialogue = Dialogue(Port(self.link, self.relay), self._set_aside)
        self._dialogue.begin()
        serial = self._dialogue.serial
        self.status = BalanceStatus(True, serial, serial_mismatch(serial, self.link.serial))
        return self._dialogue
