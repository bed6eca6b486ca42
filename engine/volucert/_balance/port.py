"""An open port, as a source of whole lines."""

import collections
import contextlib
import os
import re
import sys
import time
from dataclasses import replace

import serial

from . import trouble
from .grammar import LONGEST_LINE, without_noise
from .lines import BalanceLine, LineKind
from .link import BalanceLink, checked_port_name
from .protocol import LineSettings
from .protocols import PROTOCOLS
from .relay import Relay

if sys.platform == "win32":
    _PORT_ERRORS: tuple[type[Exception], ...] = (OSError, ValueError)
else:
    import termios

    _PORT_ERRORS = (OSError, ValueError, termios.error)

_POLL = 0.004
_WRITE_TIME = 2.0
_LONGEST_DRAIN = 0.5
_MOST_BYTES = 1024
_MOST_WAITING = 1000
_ENDING = re.compile(rb"[\r\n]")
_ACKNOWLEDGEMENT = b"\x06"


class Port:
    """Raises BalanceError when the port cannot be opened, or goes away."""

    def __init__(self, link: BalanceLink, relay: Relay | None = None) -> None:
        self.link = link
        self.protocol = PROTOCOLS[link.protocol]
        self._lines: collections.deque[BalanceLine] = collections.deque(maxlen=_MOST_WAITING)
        self._fragment = b""
        self._fragment_is_old = False
        self._serial = _relayed(link, relay) if link.is_in_browser else _opened(link)
        self._last_byte = time.monotonic()

    def send(self, command: str) -> None:
        try:
            self._serial.write((command + self.protocol.commands.ending).encode("ascii"))
        except serial.SerialTimeoutException:
            raise trouble.timed_out(None, self.link) from None
        except _PORT_ERRORS:
            raise trouble.unplugged(self.link) from None

    def next_line(self, deadline: float) -> BalanceLine | None:
        """None if no whole line has come by then, on the monotonic clock."""
        while not self._lines:
            self._receive(wait=True)
            if not self._lines and time.monotonic() >= deadline:
                return None
        return self._lines.popleft()

    def following_line(self) -> BalanceLine | None:
        """The next line, if it follows without a pause. It is left in place."""
        deadline = time.monotonic() + 1
        while not self._lines and time.monotonic() < deadline:
            if not self._receive(wait=True) and self.silence >= self.protocol.quiet_time:
                break
        return self._lines[0] if self._lines else None

    def drain(self, quiet_time: float) -> list[BalanceLine]:
        """Take away all that has come, until the line is quiet. A stream never is, and is cut off."""
        deadline = time.monotonic() + _LONGEST_DRAIN
        while True:
            still_busy = self.silence < quiet_time
            received = self._receive(wait=still_busy)
            if not received and not still_busy:
                self._fragment_is_old = self.has_fragment
                break
            if received and time.monotonic() >= deadline:
                self._skip_backlog()
                break
        drained = list(self._lines)
        self._lines.clear()
        return drained

    def take_fragment(self) -> BalanceLine:
        """Give up on a line that never ended."""
        text = _decoded(self._fragment)
        self._fragment = b""
        self._fragment_is_old = False
        kind = LineKind.PARTIAL if text.isascii() else LineKind.UNKNOWN
        return BalanceLine(kind, text)

    @property
    def has_fragment(self) -> bool:
        return bool(without_noise(_decoded(self._fragment)))

    @property
    def silence(self) -> float:
        """The seconds since the last byte."""
        return time.monotonic() - self._last_byte

    def is_lost(self) -> bool:
        """Lines that came before the loss are still to be read."""
        try:
            if not self._lines:
                self._receive(wait=False)
        except trouble.BalanceError:
            return True
        return False

    def close(self) -> None:
        # Closing would otherwise wait for a command that the handshake holds back.
        with contextlib.suppress(*_PORT_ERRORS):
            self._serial.reset_output_buffer()
        with contextlib.suppress(*_PORT_ERRORS):
            self._serial.close()

    def _skip_backlog(self) -> None:
        """Minutes of a stream may be waiting, all of them old weights."""
        try:
            self._serial.reset_input_buffer()
        except _PORT_ERRORS:
            raise trouble.unplugged(self.link) from None
        self._fragment_is_old = True

    def _receive(self, *, wait: bool) -> bool:
        try:
            data = self._serial.read(_MOST_BYTES)
        except _PORT_ERRORS:
            raise trouble.unplugged(self.link) from None
        if not data:
            if wait:
                time.sleep(_POLL)
            return False
        self._last_byte = time.monotonic()
        # A&D's acknowledgement may come with no ending.
        data = data.replace(_ACKNOWLEDGEMENT, _ACKNOWLEDGEMENT + b"\n")
        *whole, rest = _ENDING.split(self._fragment + data)
        self._fragment = rest[: 2 * LONGEST_LINE]
        for raw in whole:
            self._add_line(_decoded(raw))
        return True

    def _add_line(self, text: str) -> None:
        began_earlier = self._fragment_is_old
        self._fragment_is_old = False
        if not without_noise(text).strip():
            return
        line = self.protocol.parse(text)
        if began_earlier:
            line = replace(line, kind=LineKind.PARTIAL, weight=None)
        self._lines.append(line)


def _decoded(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def _relayed(link: BalanceLink, relay: Relay | None) -> Relay:
    if relay is None or relay.is_lost:
        raise trouble.not_relayed(link)
    return relay


def _opened(link: BalanceLink) -> serial.Serial:
    name = checked_port_name(link.port)
    try:
        return _open(name, link.settings)
    except _PORT_ERRORS as error:
        raise trouble.not_opened(error, link) from None


def _open(name: str, settings: LineSettings) -> serial.Serial:
    # A pseudo-terminal has neither parity nor seven bits, and refuses them when it is opened again.
    if os.path.realpath(name).startswith("/dev/pts/"):
        settings = replace(settings, data_bits=8, parity="none")
    return serial.serial_for_url(
        name,
        baudrate=settings.baud,
        bytesize=settings.data_bits,
        parity=settings.parity[0].upper(),
        stopbits=settings.stop_bits,
        xonxoff=False,  # one stray XOFF would hold back every later command, and none is long enough to need it
        rtscts=settings.handshake == "rtscts",
        dsrdtr=settings.handshake == "dsrdtr",
        timeout=0,  # a read that waits behaves differently on each kind of port
        write_timeout=_WRITE_TIME,
        exclusive=True,
    )
