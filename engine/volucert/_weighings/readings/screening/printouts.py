"""Tell a printout's header, footer and statistics from a weight that came through damaged."""

import re
from collections.abc import Sequence

from ...._ground.messages import say
from ... import thresholds
from ...cells.grid import Row, Sheet
from ...layout.heading.headings import heading
from ...ledger import Ledger
from ...questions import Question, about_row, quoted
from ...sizes import thousands_between
from ...vocabulary import is_summary, mentions, non_delivery
from ..entries import Weighing

_WEIGHT = re.compile(r"(?P<label>.*?)[-+]?\s*(?P<number>\d+[.,]\d+)\s*(?P<unit>[µμumk]?g\b)?", re.ASCII)
_PROTOCOL = re.compile(r"(?:S\s+S|SI?\s|ST,|WT|N\d?\s|[-+])\s*[-+]?\s*[\d?]")
_SIGNED_WEIGHT = re.compile(r"[a-z]{0,2}[\s,;_]*[-+][\s_]*\d+[.,]\d+[\s_]*[µμum]?g", re.IGNORECASE)
_RULE = re.compile(r"[-=*_. ]{8,}")
_MODEL = re.compile(r"mod\b|model|modèle|typ|型", re.IGNORECASE)
_STATISTICS = re.compile(r"(?:x|x̄|xq|srel|s rel|diff?|r|ave)\b", re.IGNORECASE)


def is_a_printout(sheet: Sheet) -> bool:
    """A balance's printer frames its header with rules, or names the model. A person heads a log with less."""
    lines = [row.text() for row in sheet.as_written()[: thresholds.PRINTOUT_HEADER]] if sheet.is_log else []
    return any(_RULE.fullmatch(line) or mentions(line, "balance") or _MODEL.match(line) for line in lines)


def is_a_statistic(row: Row) -> bool:
    found = _WEIGHT.match(row.text())
    label = found["label"].strip() if found else ""
    return bool(label) and (is_summary(label) or _STATISTICS.match(label) is not None)


def refuse_a_damaged_first_weight(above: Sequence[Row], ledger: Ledger) -> None:
    """It would pass for a line of the log's header."""
    for row in above if ledger.sheet.is_log else ():
        if ledger.rows.get(row.number) == "text" and _SIGNED_WEIGHT.fullmatch(row.text()):
            raise not_a_balances_line(row)


def not_a_balances_line(row: Row) -> Question:
    return about_row(
        say('"{value}" is not a reading in a known balance format', value=quoted(row.text())), row
    )


def is_a_damaged_weight(row: Row, latest: Weighing | None) -> bool:
    text = row.text()
    if _PROTOCOL.match(text) and not re.match(r"s\s", text):
        return not re.fullmatch(r"N\s+\d+", text)
    found = _WEIGHT.match(text)
    if not found:
        return False
    label = found["label"].strip()
    if not re.search(r"[^\W\d]", label):
        is_a_date = re.search(r"\d[-/.]\d\d?[-/.]\d|\d:\d\d|%|°", text)
        return bool(found["unit"]) or not is_a_date
    if is_a_statistic(row) or non_delivery(label) or heading(label).role == "derived":
        return False
    number = float(found["number"].replace(",", "."))
    is_alike = latest is not None and thousands_between(number, latest.net) is not None
    return is_alike and bool(found["unit"])
