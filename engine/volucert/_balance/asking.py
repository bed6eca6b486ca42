"""Ask a balance for something, one command at a time, and wait for the answer."""

import re
import time

from . import trouble
from .lines import BalanceLine, LineKind
from .port import Port
from .printout import net_line, rest_of_printout

# The seconds of silence after which we ask again: after "not yet", and after a line that was no answer.
_AFTER_BUSY = 0.25
_AFTER_STRAY = 2.0
# A tip that touches the vessel overloads the pan for a moment, so one fault is not final.
_MOST_FAULTS = 3
_FAULTS = (LineKind.OVERLOAD, LineKind.UNDERLOAD, LineKind.ERROR)
_NOT_YET = (LineKind.BUSY, LineKind.UNSTABLE, *_FAULTS)
# Asking again would change nothing.
_LASTING = (LineKind.OTHER_UNIT, LineKind.OTHER_FORMAT, LineKind.STANDBY)
_BARE_SERIAL = re.compile(
    r"(?:(?:ser\w*\.?(?: ?no\.?)?|s/?nr?)[:\s]+)?(?P<serial>(?=.*\d)\w[\w-]{3,30})", re.I
)


class WeightRequest:
    """One stable weight. Silence is never answered by asking again: a second reply would pass for the next."""

    def __init__(self, port: Port) -> None:
        self.port = port
        self.set_aside: list[BalanceLine] = []
        self.unanswered = 0
        """Commands whose reply may still be on its way."""
        self._last: BalanceLine | None = None
        self._faults = 0

    def wait(self, deadline: float) -> BalanceLine:
        self._ask()
        while time.monotonic() < deadline:
            line = self.port.next_line(time.monotonic())
            if line is None:
                self._in_silence()
                continue
            answer = self._answer(line)
            if answer:
                self.unanswered -= 1
                return answer
        if self.port.has_fragment:
            self.set_aside.append(self.port.take_fragment())
        raise trouble.timed_out(self.set_aside[-1] if self.set_aside else None, self.port.link)

    def _ask(self) -> None:
        self.port.send(self.port.protocol.commands.stable_weight)
        self.unanswered += 1
        self._last = None

    def _in_silence(self) -> None:
        if self.port.has_fragment:
            if self.port.silence >= _AFTER_STRAY:
                self.set_aside.append(self.port.take_fragment())
                self._ask()
        elif self._last and self._last.kind in _NOT_YET:
            if self.port.silence >= _AFTER_BUSY:
                self._take_as_refusal(self._last)
                self._ask()
        elif self._last and self.port.silence >= _AFTER_STRAY:
            self._ask()

    def _take_as_refusal(self, line: BalanceLine) -> None:
        """Nothing followed this line, so it was the answer."""
        self.unanswered -= 1
        self._faults += line.kind in _FAULTS
        if self._faults >= _MOST_FAULTS:
            raise trouble.refused(line, self.port.link)

    def _answer(self, line: BalanceLine) -> BalanceLine | None:
        if not line.is_reading or not self._is_for_us(line):
            self._put_aside(line)
            return None
        if line.basis != "gross":
            return line
        printout = rest_of_printout(self.port, line)
        net = net_line(printout)
        if net is None:
            raise trouble.no_net_weight(self.port.link)
        self.set_aside += [other for other in printout if other is not net]
        return net

    def _is_for_us(self, line: BalanceLine) -> bool:
        protocol = self.port.protocol
        return not protocol.names_replies or line.reply_to == protocol.commands.stable_weight

    def _put_aside(self, line: BalanceLine) -> None:
        self.set_aside.append(line)
        if line.kind in _LASTING:
            raise trouble.refused(line, self.port.link)
        # After an acknowledgement, the answer is still to come.
        self._last = None if line.kind is LineKind.ACKNOWLEDGEMENT else line


def ask_serial(port: Port, deadline: float) -> tuple[str, list[BalanceLine]]:
    """The serial number, empty if none came, and the lines that came before it."""
    before: list[BalanceLine] = []
    port.send(port.protocol.commands.serial)
    while time.monotonic() < deadline:
        line = port.next_line(deadline)
        if line is None:
            break
        serial = _serial_in(line, port.protocol.bare_serial)
        if serial:
            return serial, before
        before.append(line)
    return "", before


def _serial_in(line: BalanceLine, may_be_bare: bool) -> str:
    if line.kind is LineKind.SERIAL:
        return line.detail
    if not may_be_bare or line.kind not in (LineKind.UNKNOWN, LineKind.PARTIAL, LineKind.UNSTABLE):
        return ""
    found = _BARE_SERIAL.fullmatch(line.text.strip())
    return found["serial"] if found else ""


def wait_until_tared(port: Port, deadline: float) -> None:
    """For the protocols whose replies name their command."""
    command = port.protocol.commands.tare
    while time.monotonic() < deadline:
        line = port.next_line(deadline)
        if line is None or line.reply_to != command:
            continue
        if line.kind is LineKind.BUSY:
            port.drain(_AFTER_BUSY)
            port.send(command)
        elif line.kind in _FAULTS:
            raise trouble.refused(line, port.link)
        elif line.detail != "A":  # received, but not yet done
            return
    raise trouble.not_tared(port.link)
