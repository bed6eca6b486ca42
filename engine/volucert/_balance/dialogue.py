"""The exchange with a balance over one open port. No line is taken for the answer to a later question."""

import time
from decimal import Decimal
from typing import cast

from .._ground.quantities import Quantity
from . import trouble
from .asking import WeightRequest, ask_serial, wait_until_tared
from .balance_reading import BalanceReading, SetAsideLines
from .lines import BalanceLine, LineKind
from .port import Port
from .printout import is_a_press, net_line, rest_of_printout

# In seconds.
_FIRST_LISTEN = 0.3
_SERIAL_TIME = 1.5
_LATE_REPLY_TIME = 1.0

_STREAM_LINES = 3
# A tared pan may have drifted by this many of the display's last digit.
_DIGITS_NEAR_ZERO = 10


class Dialogue:
    def __init__(self, port: Port, set_aside: SetAsideLines) -> None:
        self.port = port
        self.link = port.link
        self.protocol = port.protocol
        self.serial = ""
        self._reply_may_be_late = False
        self._set_aside = set_aside

    def begin(self) -> None:
        # A port that is opened in the middle of a line yields a tail, which may have lost its sign.
        heard = self.port.drain(_FIRST_LISTEN)
        self._set_aside.add(heard)
        takes_any_line = self.link.trigger == "print_key" or not self.protocol.marks_stability
        if heard and takes_any_line and self._is_streaming():
            raise trouble.streaming(self.link)
        if self.link.serial and self.protocol.commands.serial:
            self.serial = self._ask_serial(_SERIAL_TIME)

    def weigh(self) -> BalanceReading:
        self.clear_the_line()
        return self._reading(self._stable_weight(self._deadline()))

    def wait_for_print(self, seconds: float) -> BalanceReading | None:
        deadline = time.monotonic() + seconds
        while True:
            line = self.port.next_line(deadline)
            if line is None:
                return None
            if is_a_press(line):
                return self._printed(line)
            self._set_aside.add([line])
            if time.monotonic() >= deadline:
                return None

    def tare(self) -> None:
        self.clear_the_line()
        self.port.send(self.protocol.commands.tare)
        if not self.protocol.names_replies:
            self._wait_for_zero()
            return
        self._reply_may_be_late = True
        wait_until_tared(self.port, self._deadline())
        self._reply_may_be_late = False

    def clear_the_line(self) -> None:
        """Replies carry no number, so whatever an earlier command may still bring has to go first."""
        if self._reply_may_be_late:
            self._outwait_late_reply()
        self._set_aside.add(self.port.drain(self.protocol.quiet_time))

    def _outwait_late_reply(self) -> None:
        commands = self.protocol.commands
        if commands.cancel:
            self.port.send(commands.cancel)
        # A balance answers in order: once its serial number has come, nothing older will.
        if self.serial:
            if not self._ask_serial(self.link.time_limit):
                raise trouble.timed_out(None, self.link)
        elif commands.serial:
            self._ask_serial(_SERIAL_TIME)
        else:
            time.sleep(_LATE_REPLY_TIME)
        self._reply_may_be_late = False

    def _is_streaming(self) -> bool:
        """A stream's lines would pass for presses of the key, or for stable weights."""
        for _ in range(_STREAM_LINES):
            line = self.port.next_line(time.monotonic() + _LATE_REPLY_TIME)
            if line is None:
                return False
            self._set_aside.add([line, *self.port.drain(self.protocol.quiet_time)])
        return True

    def _ask_serial(self, seconds: float) -> str:
        serial, before = ask_serial(self.port, time.monotonic() + seconds)
        self._set_aside.add(before)
        return serial

    def _stable_weight(self, deadline: float) -> BalanceLine:
        request = WeightRequest(self.port)
        try:
            return request.wait(deadline)
        finally:
            self._reply_may_be_late = request.unanswered > 0
            self._set_aside.add(request.set_aside)

    def _wait_for_zero(self) -> None:
        """These balances do not say when a tare is done, and the weight before it must not be read."""
        deadline = self._deadline()
        while time.monotonic() < deadline:
            time.sleep(self.protocol.quiet_time)
            self.clear_the_line()
            number = cast(Quantity, self._stable_weight(self._deadline()).weight).number
            last_digit = Decimal(1).scaleb(cast(int, number.as_tuple().exponent))
            if abs(number) <= _DIGITS_NEAR_ZERO * last_digit:
                return
        raise trouble.not_tared(self.link)

    def _printed(self, first: BalanceLine) -> BalanceReading:
        printout = rest_of_printout(self.port, first)
        if first.kind not in (LineKind.STABLE, LineKind.TARE):
            self._set_aside.add(printout)
            raise trouble.refused(first, self.link)
        net = net_line(printout)
        self._set_aside.add([line for line in printout if line is not net])
        if net is None:
            raise trouble.no_net_weight(self.link)
        return self._reading(net)

    def _reading(self, line: BalanceLine) -> BalanceReading:
        return BalanceReading.of(line, self._set_aside.take())

    def _deadline(self) -> float:
        return time.monotonic() + self.link.time_limit
