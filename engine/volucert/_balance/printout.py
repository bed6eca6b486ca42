"""One weighing may come as several lines: the result, gross, net and tare."""

import re
import time

from .lines import BalanceLine, LineKind
from .port import Port

_HEADING = re.compile(r"[A-Za-z][A-Za-z .]*:[ -~]*|[A-Za-z .&]{4,}|[-=_*. ]+|[A-Za-z][A-Z\d-]{3,15}")


def is_a_press(line: BalanceLine) -> bool:
    """Whether the line stands for a press of the print key, good or bad, and not for a heading or a rule."""
    if line.kind in (LineKind.ACKNOWLEDGEMENT, LineKind.NOTE, LineKind.SERIAL):
        return False
    if line.kind is LineKind.UNKNOWN:
        return not _HEADING.fullmatch(line.text.strip())
    return True


def rest_of_printout(port: Port, first: BalanceLine) -> list[BalanceLine]:
    """`first`, and the lines that follow it at once and belong to the same weighing."""
    printout = [first]
    while True:
        line = port.following_line()
        if line is None or not _belongs(line, printout, port.protocol.prints_result_twice):
            return printout
        printout.append(line)
        port.next_line(time.monotonic())


def _belongs(line: BalanceLine, printout: list[BalanceLine], result_twice: bool) -> bool:
    if line.kind is LineKind.TARE:
        return all(other.kind is not LineKind.TARE for other in printout)
    if not line.is_reading or not line.basis:
        return False
    alike = [other for other in printout if other.is_reading and other.basis == line.basis]
    if not alike:
        return True
    return result_twice and alike == printout[:1] and line.weight == printout[0].weight


def net_line(printout: list[BalanceLine]) -> BalanceLine | None:
    """The line with the weight that the display shows."""
    weights = [line for line in printout if line.is_reading]
    for line in weights:
        if line.basis != "gross":
            return line
    tares = [line.weight for line in printout if line.kind is LineKind.TARE]
    if any(tare and tare.number for tare in tares):
        return None
    return weights[0] if weights else None
