"""A line of an unknown maker, as a terminal program saved it or a balance typed it as keys."""

import re
from dataclasses import replace

from .._ground.quantities import narrow
from .grammar import CLOCK, DATE, LONGEST_LINE, match_line, without_noise
from .lines import BalanceLine, LineKind
from .protocols import PROTOCOLS

_STAMP = rf"(?:{DATE}[\sT,;]+)?{CLOCK}(?:Z|[-+]\d\d:\d\d)?"
_LEADING_STAMP = re.compile(rf"\[?(?P<time>{_STAMP})(?:\]:?|(?=[\s,;]))[\s,;]*(?:->|>)?\s*(?P<rest>.+)")
_TRAILING_STAMP = re.compile(rf"(?P<rest>.+?)[\s,;]+(?P<time>{_STAMP})")
_BARE_NUMBER = re.compile(r"[-+]?[\d.,]+")
# Statuses of one letter, or a dash, are also ordinary text in a table.
_TOO_SHORT = re.compile(r"[A-Z]{1,2}|--")
_SHORT_STATUSES = ("ES", "ET", "EL", "OL", "OK")


def recognise(text: str) -> BalanceLine | None:
    """What the line means in the first protocol that knows it; None if none does.

    Padding may have been trimmed, so a line that lost its start cannot be told here.
    A bare number is no balance's line, but a plain quantity such as "99.71 mg" is.
    """
    if len(text) > LONGEST_LINE:
        return None
    bare = without_noise(narrow(text)).strip()
    # The acknowledgement of a command has no ending, so the next line follows it at once.
    bare = bare.lstrip("\x06").strip() or bare
    line = _in_any_protocol(bare) or _stamped(bare, _LEADING_STAMP) or _stamped(bare, _TRAILING_STAMP)
    return replace(line, text=text) if line else None


def _stamped(text: str, stamp: re.Pattern[str]) -> BalanceLine | None:
    found = stamp.fullmatch(text)
    if not found:
        return None
    line = _in_any_protocol(found["rest"])
    return replace(line, time=found["time"]) if line else None


def _in_any_protocol(text: str) -> BalanceLine | None:
    if _BARE_NUMBER.fullmatch(text) and not re.fullmatch(DATE, text):
        return None
    if _TOO_SHORT.fullmatch(text) and text not in _SHORT_STATUSES:
        return None
    for protocol in PROTOCOLS.values():
        line = match_line(text, protocol.forms)
        if line.kind not in (LineKind.UNKNOWN, LineKind.OTHER_FORMAT):
            return line
    return None
