"""Where a balance is, and how to talk to it."""

import re
from dataclasses import dataclass
from typing import Literal

from .._ground.errors import InputError, excerpt
from .._ground.messages import say
from .._ground.quantities import narrow
from .protocol import LineSettings

Trigger = Literal["ask", "print_key"]
# The port of a balance that is plugged into the bench's own computer. Its page relays the bytes.
BROWSER = "browser"
TIME_LIMIT = 20.0
LOWEST_BAUD = 50
HIGHEST_BAUD = 1_000_000

_SOCKET = re.compile(
    r"socket://(?:[\w.-]{1,253}|\[[\da-f:.]+\]):(?P<number>\d{1,5})", re.ASCII | re.IGNORECASE
)
_COM_PORT = re.compile(r"(?:\\\\\.\\)?(?P<name>COM\d{1,3}):?", re.ASCII | re.IGNORECASE)
_DEVICE = re.compile(r"\.{0,2}/(?![/\\])[^\x00-\x1f]+")


@dataclass(frozen=True)
class BalanceLink:
    port: str
    protocol: str
    settings: LineSettings
    trigger: Trigger = "ask"
    time_limit: float = TIME_LIMIT
    """The seconds that a stable weight may take."""
    serial: str = ""
    """The serial number that the lab file gives."""

    @property
    def is_in_browser(self) -> bool:
        return self.port.partition(":")[0] == BROWSER


def checked_port_name(text: str) -> str:
    """A device or a socket. pySerial knows further schemes, and some of them write files."""
    name = narrow(text).strip()
    if name.lower() == BROWSER:
        return BROWSER
    com_port = _COM_PORT.fullmatch(name)
    if com_port:
        return com_port["name"].upper()
    socket = _SOCKET.fullmatch(name)
    if socket and 0 < int(socket["number"]) < 65536:
        return name.lower()
    if _DEVICE.fullmatch(text) and "://" not in text:
        return text
    raise InputError(
        say(
            '"{value}" is not a port; write one such as COM3, /dev/ttyUSB0 or socket://host:port',
            value=excerpt(text),
        )
    )
