"""Lines as balances send them: Mettler MT-SICS, A&D, Sartorius SBI and Ohaus."""

import re

from ..._errors import InputError, excerpt
from ..._messages import Message, say
from .grid import Row, Sheet
from .headers import heading

_VALUE = r"(?P<value>[-+]?\s*\d+(?:[.,]\d+)?)"
_UNIT = r"(?P<unit>[µμumk]?g|ct|oz|lb|gn|dwt|ozt|pcs|%)"
_UNSTABLE, _NO_READING, _OTHER_WEIGHT = say("unstable"), say("not a reading"), say("tare or gross weight")
_LINES: list[tuple[re.Pattern[str], Message | None]] = [
    (re.compile(pattern, re.IGNORECASE), reason)
    for pattern, reason in (
        (rf"S\s+S\s+{_VALUE}\s*{_UNIT}", None),
        (r"S\s+D\s.*", _UNSTABLE),
        (r"S\s+[I+-]|E[STL]|[ZT]I?\s+[AISD+-](\s.*)?|I4\s+A\s.*", _NO_READING),
        (rf"ST,\s*{_VALUE}\s*{_UNIT}", None),
        (r"US,.*", _UNSTABLE),
        (r"(OL|EC|QT),.*|Stat\s.*", _NO_READING),
        (
            rf"(?P<tag>[NGT][#12]?|Net:?|Gross:?|Tare:?)?\s*{_VALUE}\s*{_UNIT}\s*(?P<suffix>[NGT]|NET|PT)?",
            None,
        ),
        (rf"[A-Z:]*\s*{_VALUE}\s*{_UNIT}?\s*\?\s*[A-Z]*", _UNSTABLE),
        (r"([NGT][#12]?\s+[-+]?|[-+]\s)\s*\d+([.,]\d+)?", _UNSTABLE),
    )
]
_PLAIN = re.compile(rf"-?\d+([.,]\d+)?\s*{_UNIT}", re.IGNORECASE)
_TIMESTAMP = re.compile(
    r"^\[?(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T])?\d\d?:\d\d:\d\d(\.\d+)?\]?[\s,]+(?=S\s|ST,|US,|OL,|N\s|ES)"
)
_DATE_OR_TIME = re.compile(
    r"\D*(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d)[\d\s:APM]*|[-=*_\s]+", re.IGNORECASE
)


def balance_log(lines: list[str]) -> Sheet | None:
    """The stable readings as one column, or None if this is no balance's output."""
    numbered = [
        (number, _TIMESTAMP.sub("", line.strip())) for number, line in enumerate(lines, 1) if line.strip()
    ]
    sample = [line for _, line in numbered[:200]]
    fitting = [line for line in sample if _match(line)[0]]
    if 3 * len(fitting) < len(sample) or not any(_match(line)[1] is None for line in fitting):
        return None
    if all(_PLAIN.fullmatch(line) for _, line in numbered if _match(line)[0]):
        return None  # a plain column of quantities
    sheet = Sheet("", [])
    matches = [_match(line) for _, line in numbered]
    tags = [_tag(found) for found, _ in matches]
    wanted = {"N", ""} if "N" in tags else {"G", ""}
    started = False
    for (number, line), (found, reason), tag in zip(numbered, matches, tags, strict=True):
        if found and not reason and tag in wanted:
            sheet.rows.append(Row(number, [f"{''.join(found['value'].split())} {found['unit']}"]))
            started = True
        elif found:
            sheet.put_aside(number, reason or _OTHER_WEIGHT)
        elif (title := heading(line)).setting or title.stage or title.channel:
            sheet.rows.append(Row(number, [line]))
        elif _DATE_OR_TIME.fullmatch(line) or (started and not re.search(r"\d", line)):
            sheet.put_aside(number, _NO_READING)
        elif started:
            raise InputError(
                say(
                    '"{value}" is not a reading in a known balance format; correct it, or leave it out with --skip-rows {row}',
                    value=excerpt(line),
                    row=number,
                ),
                f"line {number}",
            )
        else:
            sheet.rows.append(Row(number, [line]))
    # A balance writes no thousands separator.
    sheet.decimal_comma = True
    return sheet


def _match(line: str) -> tuple[re.Match[str] | None, Message | None]:
    for pattern, reason in _LINES if len(line) < 80 else ():
        if found := pattern.fullmatch(line):
            return found, reason
    return None, None


def _tag(found: re.Match[str] | None) -> str:
    groups = found.groupdict() if found else {}
    return (groups.get("tag") or groups.get("suffix") or "")[:1].upper()


def typed_reading(line: str) -> str:
    """What a balance typed into a field, as a quantity; a plain number as it is."""
    found, reason = _match(line)
    if reason or _tag(found) == "T":
        raise InputError(
            say("the balance marks this as {reason}; weigh again", reason=reason or _OTHER_WEIGHT)
        )
    return f"{''.join(found['value'].split())} {found['unit']}" if found else line
