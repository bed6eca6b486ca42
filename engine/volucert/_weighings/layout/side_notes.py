"""Cut off the labelled results and conditions that stand beside a table."""

import re

from .. import thresholds
from ..cells.grid import Cell, Row, is_numeric, is_text, text_of
from ..roles import CONDITIONS
from ..vocabulary import is_summary
from .heading.headings import heading

_MOST_NOTES = 60
_SAMPLE = 300


def split_side_notes(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The rows without the notes, and the notes."""
    zone = _zone(rows)
    if zone is None:
        return rows, []
    kept, notes = [], []
    for row in rows:
        if all(row.at(column) == "" for column in zone):
            kept.append(row)
            continue
        inside: list[Cell] = [cell if column in zone else "" for column, cell in enumerate(row.cells)]
        outside: list[Cell] = ["" if column in zone else cell for column, cell in enumerate(row.cells)]
        notes.append(Row(row.number, inside, partial=True))
        if any(cell != "" for cell in outside):
            kept.append(Row(row.number, outside))
    return kept, notes


def _zone(rows: list[Row]) -> range | None:
    sample = rows[:_SAMPLE]
    used = {column for row in sample for column in row.filled_columns()}
    width = max(used, default=0) + 1
    for column in sorted(used):
        end = next((later for later in range(column + 2, width) if later not in used), width)
        zone = range(column, end)
        if _holds_notes(sample, zone, used) and _is_sparse(rows, zone):
            return (
                range(column, width)
                if column > min(used) and _is_sparse(rows, range(column, width))
                else zone
            )
    return None


def _is_sparse(rows: list[Row], zone: range) -> bool:
    """No further table stands in these columns."""
    numbers = [row for row in rows if len(row.cells) > zone.start and _starts_with_a_number(row, zone)]
    return len(numbers) <= 2


def _starts_with_a_number(row: Row, zone: range) -> bool:
    cells = [cell for cell in row.cells[zone.start : zone.stop] if cell != ""]
    return bool(cells) and is_numeric(cells[0])


def _holds_notes(rows: list[Row], zone: range, used: set[int]) -> bool:
    column = zone.start
    pairs = [
        row for row in rows if is_text(row.at(column)) and re.match(r"[-+±]?\d", text_of(row.at(column + 1)))
    ]
    if not pairs or len(pairs) > _MOST_NOTES:
        return False
    labels = [text_of(row.at(column)) for row in pairs]
    if any(heading(label).setting and not is_summary(label) for label in labels):
        return False
    known = [label for label in labels if _is_known(label)]
    stands_apart = column - 1 not in used
    if column == min(used):
        beyond = [row for row in rows if any(map(is_numeric, row.cells[zone.stop :]))]
        return len(beyond) >= thresholds.LEAST_BLOCK and 2 * len(known) > len(labels)
    table = [row for row in rows if any(map(is_numeric, row.cells[:column]))]
    stems = {re.sub(r"\d+", "", label) for label in labels}
    if len(table) < 2 or 2 * len(stems) <= len(labels):
        return False
    if 2 * len(known) > len(labels):
        return True
    is_short = len(pairs) < len(table)
    has_no_heading = not any(is_text(row.at(column + 1)) for row in rows)
    return (stands_apart and is_short) or (has_no_heading and (stands_apart or is_short))


def _is_known(label: str) -> bool:
    if len(label) == 1:
        return False  # a balance's mark of a stable weight
    return is_summary(label) or heading(label).role in (
        *CONDITIONS,
        "derived",
        "density",
        "setting",
        "nominal",
    )
