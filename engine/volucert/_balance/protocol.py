"""What Volucert needs to know of one maker's protocol."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from .._ground.messages import Message
from .grammar import UNIT, VALUE, LineForm, match_line, without_noise
from .lines import BalanceLine, LineKind

Parity = Literal["none", "even", "odd"]
Handshake = Literal["none", "xonxoff", "rtscts", "dsrdtr"]

# Each of the makers that we know pads a value that opens its line to at least this width.
_NARROWEST_FIELD = 9
_OPENING_VALUE = re.compile(rf"\s*{VALUE}(?=\s*{UNIT}|\s*$)")


@dataclass(frozen=True)
class LineSettings:
    baud: int = 9600
    data_bits: int = 8
    parity: Parity = "none"
    stop_bits: int = 1
    handshake: Handshake = "none"

    def __str__(self) -> str:
        """As a balance's manual writes it: 9600 8N1."""
        frame = f"{self.baud} {self.data_bits}{self.parity[0].upper()}{self.stop_bits}"
        return frame if self.handshake == "none" else f"{frame} {self.handshake}"


@dataclass(frozen=True)
class Commands:
    """All that is ever sent. An empty command is one that the protocol lacks."""

    stable_weight: str
    tare: str
    serial: str = ""
    cancel: str = ""
    """Withdraws an unanswered request, and leaves the tare alone."""
    ending: str = "\r\n"


@dataclass(frozen=True)
class Replies:
    """What the simulator sends, as format strings; a line feed parts two lines.

    A weight's fields are `value` (signed), `digits` (unsigned), `sign` (+ or -), `minus` (a space or -) and `unit`.
    """

    stable: str
    unstable: str
    overload: str
    busy: str
    error: str
    tare_value: str
    """The tare as a line of its own, which must never be taken for a reading."""
    printed: str = ""
    """From the print key, where that differs from `stable`."""
    tared: str = ""
    serial: str = ""
    unknown_command: str = ""


@dataclass(frozen=True)
class Protocol:
    name: str
    maker: str
    factory_settings: LineSettings
    commands: Commands
    forms: tuple[LineForm, ...]
    replies: Replies
    names_replies: bool = False
    """A weight that answers a command starts with that command's name."""
    bare_serial: bool = False
    """The serial number comes as plain text, with nothing to mark it."""
    marks_stability: bool = True
    """Every weight says whether it is stable."""
    prints_result_twice: bool = False
    """The print key sends the result, and then the same weight again among gross, net and tare."""
    narrowest_padded_field: int = _NARROWEST_FIELD
    """Of a value that spaces lead, so that none of its digits can have been lost."""
    also_unstable: Message | None = None
    """What else its mark of an unsettled weight may mean."""
    quiet_time: float = 0.15
    """The seconds of silence after which a reply is over."""

    def parse(self, text: str) -> BalanceLine:
        """A line straight from the port, with its padding."""
        line = match_line(text, self.forms)
        if line.weight is not None and self._is_a_tail(without_noise(text)):
            return replace(line, kind=LineKind.PARTIAL, weight=None)
        return line

    def _is_a_tail(self, text: str) -> bool:
        """The end of "192.21 g" would read as 2.21 g."""
        opening = _OPENING_VALUE.match(text)
        narrowest = self.narrowest_padded_field if text.startswith(" ") else _NARROWEST_FIELD
        return opening is not None and opening.end() < narrowest
