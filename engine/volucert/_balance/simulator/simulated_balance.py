"""A balance that speaks any of the protocols, and misbehaves on request."""

import collections
import re
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Self

from ..protocols import PROTOCOLS
from .cables import Cable, SocketCable, TerminalCable

MISBEHAVIOURS = (
    "busy", "unstable", "overload", "error", "late", "silent", "partial", "cut_short", "tare_line", "garbage",
)  # fmt: skip
# What a misbehaving line carries beyond the load, so that it is noticed if it is ever taken for a reading.
_WRONG_BY_MG = 1234.5


class SimulatedBalance:
    """It shows grams, to `decimals` places. Set `load_mg`, or `add` to it."""

    def __init__(self, protocol: str = "mt-sics", serial: str = "SIM-0001", decimals: int = 5) -> None:
        self.protocol = PROTOCOLS[protocol]
        self.serial = serial
        self.decimals = decimals
        self.load_mg = 0.0
        self.tare_mg = 0.0
        self.late_by = 1.0
        """The seconds that a late reply takes."""
        self.before_weighing: Callable[[], object] | None = None
        """Runs once before each good weight that is given."""
        self.readings: list[float] = []
        self.commands: list[str] = []
        self._misbehaviours: collections.deque[str] = collections.deque()
        self._plug: Callable[[], Cable] | None = None
        self._cable: Cable | None = None
        self._thread: threading.Thread | None = None
        self._unplugged = threading.Event()

    def serve_socket(self, port: int = 0) -> str:
        """Listen on this computer alone. Returns the port's name."""
        cable = SocketCable(port)
        self._plug = partial(SocketCable, cable.number)
        self._start(cable)
        return f"socket://127.0.0.1:{cable.number}"

    def serve_terminal(self, link: Path) -> str:
        self._plug = partial(TerminalCable, link)
        self.replug()
        return str(link)

    def unplug(self) -> None:
        self._unplugged.set()
        if self._thread:
            self._thread.join()
        cable, self._cable = self._cable, None
        if cable:
            cable.close()

    def replug(self) -> None:
        if self._plug and not self._cable:
            self._start(self._plug())

    def close(self) -> None:
        self.unplug()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add(self, mg: float) -> None:
        self.load_mg += mg

    def misbehave(self, how: str, times: int = 1) -> None:
        """In place of the next weights that are asked for or printed."""
        if how not in MISBEHAVIOURS:
            raise ValueError(f"expected one of {MISBEHAVIOURS}, not {how!r}")
        self._misbehaviours.extend([how] * times)

    def press_print(self) -> None:
        self._give_weight(self.protocol.replies.printed or self.protocol.replies.stable)

    def send(self, lines: str) -> None:
        """Any text, each line with the protocol's ending."""
        self._send_bytes(self._encoded(lines))

    def _start(self, cable: Cable) -> None:
        self._cable = cable
        self._unplugged.clear()
        self._thread = threading.Thread(target=self._listen, args=(cable,), daemon=True)
        self._thread.start()

    def _listen(self, cable: Cable) -> None:
        rest = b""
        while not self._unplugged.is_set():
            *commands, rest = re.split(rb"[\r\n]", rest[:200] + cable.receive())
            for command in filter(None, commands):
                self._obey(command.decode("latin-1"))

    def _obey(self, command: str) -> None:
        self.commands.append(command)
        commands, replies = self.protocol.commands, self.protocol.replies
        if command == commands.stable_weight:
            self._give_weight(replies.stable)
        elif command == commands.tare:
            self.tare_mg = self.load_mg
            self.send(self._filled(replies.tared, self.tare_mg))
        elif command == commands.serial:
            self.send(replies.serial.format(serial=self.serial))
        elif command != commands.cancel:
            self.send(replies.unknown_command)

    def _give_weight(self, form: str) -> None:
        if self._misbehaviours:
            self._give_wrong_weight(self._misbehaviours.popleft(), form)
            return
        if self.before_weighing:
            self.before_weighing()
        net_mg = round(self.load_mg - self.tare_mg, self.decimals - 3)
        self.readings.append(net_mg)
        self.send(self._filled(form, net_mg))

    def _give_wrong_weight(self, how: str, form: str) -> None:
        replies = self.protocol.replies
        wrong_mg = self.load_mg - self.tare_mg + _WRONG_BY_MG
        line = self._filled(form, wrong_mg)
        if how == "late":
            self._unplugged.wait(self.late_by)
            self.send(line)
        elif how == "partial":
            self.send(line[line.rindex(".") + 1 :])
        elif how == "cut_short":
            self._send_bytes(line[: line.rindex(".") + 2].replace("\n", "\r\n").encode())
        elif how == "garbage":
            # What the wrong parity makes of a line.
            self.send("".join(chr(ord(character) | 0x80) for character in line))
        elif how != "silent":
            forms = {
                "busy": replies.busy,
                "overload": replies.overload,
                "error": replies.error,
                "tare_line": replies.tare_value,
            }
            # Where a protocol has no such line, an unstable weight stands in.
            self.send(self._filled(forms.get(how) or replies.unstable, wrong_mg))

    def _filled(self, form: str, mg: float) -> str:
        digits = f"{abs(mg) / 1000:.{self.decimals}f}"
        negative = mg < 0 and float(digits) != 0
        return form.format(
            value=f"-{digits}" if negative else digits,
            digits=digits,
            sign="-" if negative else "+",
            minus="-" if negative else " ",
            unit="g",
        )

    def _encoded(self, lines: str) -> bytes:
        ending = self.protocol.commands.ending
        return "".join(line + ending for line in lines.split("\n") if line).encode("latin-1")

    def _send_bytes(self, data: bytes) -> None:
        cable = self._cable
        if cable and data:
            cable.send(data)
