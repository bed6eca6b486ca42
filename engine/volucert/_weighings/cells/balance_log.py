"""A balance's own lines, as a terminal program saves them or its printer prints them."""

import re
from dataclasses import replace
from functools import lru_cache

from ..._balance import BalanceLine, LineKind, recognise
from ..._ground.quantities import known_unit
from .. import thresholds
from ..vocabulary import names_a_weighing
from .grid import Row, Sheet, is_numeric, text_of

_PLAIN = re.compile(r"-?\d+([.,]\d+)?\s*[µμumk]?g", re.IGNORECASE)
# A printer's statistics program numbers its weights: "3   N + 0.1993 g", "No. 003: 0.1993 g".
_NUMBERED = re.compile(r"(?:No\.?|Nr\.?|[nN#])?\s*\d{1,4}[.:)]?\s+(?P<rest>\D.*|\d+[.,]\d.*)")
_LABELLED = re.compile(
    r"(?P<label>[^\W\d][^\d:,;]{0,24})\d{0,4}:?\s+(?P<rest>[-+]?\s*\d+[.,]\d+\s*[µμumk]?g\s*\??)"
)
# A terminal program may mark what it sent and received.
_DIRECTION = re.compile(r"^(?:[<>]{1,2}|RX:?|TX:?)\s+")
_NET = re.compile(r"^(?:netto?|neto|poids net|peso neto|净重|正味量?)\s*:?", re.IGNORECASE)
_GROSS = re.compile(r"^(?:brutto|bruto?|poids brut|peso bruto|毛重|総量|総重量)\s*:?", re.IGNORECASE)
_TARE = re.compile(r"^(?:tara|皮重|風袋量?)\s*:?", re.IGNORECASE)
_REASONS = {
    LineKind.UNSTABLE: "unstable_reading",
    LineKind.TARE: "tare",
    LineKind.NOTE: "text",
    LineKind.SERIAL: "text",
}


@lru_cache(maxsize=4096)
def _line(text: str) -> BalanceLine | None:
    text = _DIRECTION.sub("", text.strip('"'))
    for label, english in ((_NET, "Net "), (_GROSS, "Gross "), (_TARE, "Tare ")):
        text = label.sub(english, text)
    found = recognise(text)
    if found or "\t" in text:
        return found
    numbered = _NUMBERED.fullmatch(text)
    if numbered:
        return recognise(numbered["rest"])
    labelled = _LABELLED.fullmatch(text)
    return recognise(labelled["rest"]) if labelled and names_a_weighing(labelled["label"]) else None


def balance_log(lines: list[str], name: str = "") -> Sheet | None:
    """The stable weights as one column, with any other text among them; None if this is no balance's output."""
    if not _is_log(
        [line.strip() for line in lines[: 5 * thresholds.SAMPLE] if line.strip()][: thresholds.SAMPLE]
    ):
        return None
    written = [Row(number, [line.strip()]) for number, line in enumerate(lines, 1) if line.strip()]
    # A balance writes no thousands separator.
    sheet = Sheet(name, [], decimal_comma=True, is_log=True, written=written)
    parsed = {row.number: _line(text_of(row.cells[0])) for row in written}
    basis = _basis([line for line in parsed.values() if line and line.is_reading])
    for row in written:
        line = parsed[row.number]
        if line is None or _is_a_count(line):
            sheet.rows.append(row)
        elif line.is_reading and line.basis not in basis:
            sheet.no_readings[row.number] = "gross" if line.basis else "repeat"
        elif line.is_reading or line.kind is LineKind.OTHER_UNIT:
            sheet.rows.append(Row(row.number, [str(line.weight)]))
            sheet.times[row.number] = line.time
        else:
            sheet.no_readings[row.number] = _REASONS.get(line.kind, "message")
    return sheet


def _is_a_count(line: BalanceLine) -> bool:
    """A printout's "N 10" or "s 0.2 %" only looks like a weight."""
    if line.weight is None:
        return False
    return line.weight.unit == "%" or re.fullmatch(r"N\s+\d+", line.text) is not None


def _is_log(sample: list[str]) -> bool:
    known = [line for line in sample if _line(line)]
    weights = [line for line in known if _weighs(line)]
    others = [line for line in sample if not _line(line)]
    if not weights or _holds_a_table(others, len(weights)):
        return False
    if all(_PLAIN.fullmatch(line) for line in known):
        # A plain column of quantities, unless a printer has framed it.
        return any(re.fullmatch(r"[-=*_. ]{8,}", line) for line in others)
    if all(_NUMBERED.fullmatch(line) and not recognise(line) for line in known):
        return any(re.fullmatch(r"[-=*_. ]{8,}", line) or "+" in line for line in sample)
    return len(weights) >= thresholds.LEAST_BLOCK or len(known) >= thresholds.SPARSE * len(sample)


def _weighs(text: str) -> bool:
    line = _line(text)
    return line is not None and line.weight is not None and known_unit(line.weight.unit) is not None


def _holds_a_table(lines: list[str], weights: int) -> bool:
    rows = [
        line
        for line in lines
        if any(is_numeric(cell.strip()) for cell in re.split(r"[,;\t]", line[: thresholds.LONGEST_LINE]))
    ]
    return len(rows) > 2 * weights


def _basis(readings: list[BalanceLine]) -> set[str]:
    """A print key may send one weighing as a result, a gross and a net line."""
    nets = [line.weight for line in readings if line.basis == "net"]
    if not nets:
        unmarked = [line.weight for line in readings if not line.basis]
        grosses = len(readings) - len(unmarked)
        return {""} if len(unmarked) == grosses else {"gross", ""}
    if nets == [line.weight for line in readings if not line.basis]:
        return {"net"}
    return {"net", ""}


def with_lines_read(sheet: Sheet) -> Sheet:
    """A table may hold a balance's lines in one of its columns, or be nothing else."""
    if all(len(row.filled()) == 1 for row in sheet.rows[: thresholds.SAMPLE]) and sheet.name:
        lines = [""] * (sheet.rows[-1].number if sheet.rows else 0)
        for row in sheet.rows:
            lines[row.number - 1] = row.text()
        log = balance_log(lines, sheet.name)
        return replace(log, is_hidden=sheet.is_hidden, hidden_rows=sheet.hidden_rows) if log else sheet
    column = _column_of_lines(sheet.rows[: thresholds.SAMPLE])
    if column is None:
        return sheet
    read = replace(sheet, rows=[], decimal_comma=True, written=sheet.rows, no_readings={})
    for row in sheet.rows:
        line = _line(text_of(row.at(column)))
        if line is None:
            read.rows.append(row)
        elif line.is_reading or line.kind is LineKind.OTHER_UNIT:
            read.rows.append(
                Row(row.number, [*row.cells[:column], str(line.weight), *row.cells[column + 1 :]])
            )
        else:
            read.no_readings[row.number] = _REASONS.get(line.kind, "message")
    return read


def _column_of_lines(rows: list[Row]) -> int | None:
    for column in range(max((len(row.cells) for row in rows), default=0)):
        cells = [text_of(row.at(column)) for row in rows]
        marked = [
            cell for cell in cells if not is_numeric(cell) and cell.endswith(("g", "?")) and _weighs(cell)
        ]
        if marked and 2 * sum(map(_weighs, cells)) > len(rows):
            return column
    return None
