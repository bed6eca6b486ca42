"""Every formula assumes water, so any sign of another liquid stops the run."""

from ...._ground.messages import say
from ... import thresholds
from ...cells.grid import Row, text_of
from ...cells.numbers import lenient_numbers
from ...hints import Hints
from ...layout.heading.headings import heading
from ...layout.labelled_values import Labelled
from ...layout.sheet_table import SheetTable
from ...questions import Question, quoted, row_flag
from ...roles import WEIGHED
from ...vocabulary import is_water, mentions, other_liquid

# In g/mL. Wide enough for any water in a laboratory; the ranges outside LIQUIDS are those of air and of weights.
_WATER = (0.99, 1.005)
_LIQUIDS = (0.5, 2.5)


def _is_checked(hints: Hints) -> bool:
    return not hints.options.liquid and not hints.own_z_factor


def _not_water(name: str, row: Row | None, column: int | None) -> Question:
    finding = say("“{liquid}” is not water, and the volumes would be worked out for water", liquid=name)
    flags = [row_flag(row, "ignore")] if row else []
    return Question(finding, *flags, "--liquid water", row=row, column=column, option="liquid")


def check_liquid(row: Row, column: int, hints: Hints) -> None:
    """A cell that is meant to name the liquid."""
    text = text_of(row.at(column))
    if text and _is_checked(hints) and not is_water(text):
        raise (
            _not_water(quoted(text), None, None)
            if row.filled_columns() == [0]
            else _not_water(quoted(text), row, column)
        )


def check_text(row: Row, hints: Hints) -> None:
    """A title or a remark."""
    if _is_checked(hints) and other_liquid(row.text()):
        raise _not_water(quoted(row.text()), None, None)


def check_cell(row: Row, column: int, hints: Hints) -> None:
    if _is_checked(hints) and other_liquid(text_of(row.at(column))):
        raise _not_water(quoted(row.at(column)), row, column)


def check_name(name: str, hints: Hints) -> None:
    """Of a sheet or a file."""
    if _is_checked(hints) and mentions(name, "other_liquid") and not mentions(name, "cleaning"):
        raise _not_water(quoted(name), None, None)


def check_headings(table: SheetTable, hints: Hints) -> None:
    for column, one in table.columns.items() if _is_checked(hints) else ():
        if one.role in WEIGHED and other_liquid(one.text):
            finding = _not_water(quoted(one.text), None, None)
            raise table.question(finding.finding, column, "ignore") if len(table.sources()) > 1 else finding
        if one.role == "derived" and heading(one.text).role == "density":
            for row in table.body[: thresholds.SAMPLE]:
                _check_density(one.text, row, column)


def check_density(one: Labelled, hints: Hints) -> None:
    if _is_checked(hints):
        _check_density(one.label.text, one.values, 0)


def _check_density(label: str, row: Row, column: int) -> None:
    found = lenient_numbers(None).glance(row.at(column))
    if not found or mentions(label, "reference"):
        return
    number = float(found.number)
    density = number / 1000 if number > 100 else number
    if _LIQUIDS[0] < density < _LIQUIDS[1] and not _WATER[0] <= density <= _WATER[1]:
        raise _not_water(quoted(f"{label} {text_of(row.at(column))}"), None, None)
