"""The parts that makers' lines are built from, and the matching of a line against its forms.

Widths vary by model, so a form is a pattern and never a length. It may have these groups:
sign, value, unit, basis, reply_to, detail and time.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from .._ground.quantities import Quantity, known_unit
from .lines import BalanceLine, Basis, LineKind

# A verified balance brackets its auxiliary digits: 123.5[6], 0.099[71] or 0.099[7][1].
VALUE = r"(?P<value>\d{1,9}(?:[.,]\d{1,9}|[.,]\d{0,8}(?:\[\d\d?\]){1,2})?)"
NUMBER = rf"(?P<sign>[-+])?\s*{VALUE}"
UNIT = r"(?P<unit>(?i:[µμumk]?g|ct|oz|ozt|lb|gn|dwt|mom|tl[a-z]?|pcs?)|N|%)"
WEIGHT = rf"{NUMBER}\s*{UNIT}"
DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
CLOCK = r"\d\d?:\d\d(?::\d\d(?:[.,]\d{1,6})?)?(?:\s?[AP]M)?"

LONGEST_LINE = 200
_MASSES = ("µg", "mg", "g", "kg")
_FLOW_CONTROL = dict.fromkeys((0x11, 0x13))
# These come at power-on. Within a line, one stands for a character that was lost.
_NOISE = "\x00\xff"
_BASES: dict[str, Basis] = {"N": "net", "G": "gross", "B": "gross"}


@dataclass(frozen=True)
class LineForm:
    """One shape of line, and what it means."""

    kind: LineKind
    pattern: str

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern, re.ASCII)


def without_noise(text: str) -> str:
    return text.translate(_FLOW_CONTROL).strip(_NOISE)


def match_line(text: str, forms: tuple[LineForm, ...]) -> BalanceLine:
    """By the first form that fits the whole line."""
    if len(text) > LONGEST_LINE:
        return BalanceLine(LineKind.UNKNOWN, text)
    bare = without_noise(text).strip()
    for form in forms:
        found = form.compiled.fullmatch(bare)
        if found:
            return _line(form.kind, text, found.groupdict(""))
    return BalanceLine(LineKind.UNKNOWN, text)


def _line(kind: LineKind, text: str, groups: dict[str, str]) -> BalanceLine:
    weight = _weight(groups)
    if kind is LineKind.STABLE and (weight is None or weight.unit not in _MASSES):
        kind = LineKind.OTHER_UNIT
    return BalanceLine(
        kind,
        text,
        weight,
        basis=_BASES.get(groups.get("basis", "")[:1].upper(), ""),
        reply_to=groups.get("reply_to", ""),
        detail=groups.get("detail", "").strip(),
        time=groups.get("time", ""),
    )


def _weight(groups: dict[str, str]) -> Quantity | None:
    if not groups.get("value"):
        return None
    # A balance writes no thousands separator, so a comma is the decimal mark.
    digits = groups["value"].replace(",", ".").replace("[", "").replace("]", "")
    number = Decimal(digits)
    if groups.get("sign") == "-":
        number = -number
    unit = groups.get("unit", "")
    return Quantity(number, known_unit(unit) or unit)
