"""Labelled values, such as "Water temperature, 21.0" or "Serial: A17", wherever they stand."""

import itertools
import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..._ground.quantities import known_unit
from ..cells.grid import Cell, Row, is_numeric, is_text, text_of
from ..roles import CONDITIONS
from ..vocabulary import stage_in
from .heading.headings import Heading, heading

_RECORD_KEY = re.compile(r"\[([a-z_]+(?:\.\w+){0,3})\]")
_WITH_NUMBERS = (*CONDITIONS, "nominal", "setting", "evaporation", "density", "channel")
_LABEL_THEN_NUMBER = re.compile(r"([^\d:=]{2,40}?)\s+([-+]?\d.*)")


class Labelled(NamedTuple):
    label: Heading
    values: Row


def record_key(row: Row) -> str | None:
    """A bench sheet names the record's key at the end of each of its labelled rows."""
    found = _RECORD_KEY.fullmatch(text_of(row.filled()[-1]))
    return found[1] if found else None


def labelled_values(row: Row) -> list[Labelled]:
    """One row may hold several labels, each with its value."""
    cells = row.filled()
    if not is_text(cells[0]):
        return []
    whole = _labelled(row, cells)
    parts = [_labelled(row, part) for part in _parts(cells)]
    found = [part for part in parts if part]
    return found or ([whole] if whole else [])


def is_labelled(row: Row) -> bool:
    """Whether the row opens with a labelled value, and so is no row of a table."""
    cells = row.filled()
    if not is_text(cells[0]):
        return False
    return bool(record_key(row) or _labelled(row, cells) or _labelled(row, _parts(cells)[0]))


def _parts(cells: list[Cell]) -> list[list[Cell]]:
    parts: list[list[Cell]] = []
    for cell in cells:
        text = text_of(cell)
        awaited = bool(parts) and len(parts[-1]) == 1 and _takes_words(text_of(parts[-1][0]))
        has_own_value = re.match(r"[^\d:=]+[:=].", text) is not None
        is_label = has_own_value or not (re.search(r"\d", text) or known_unit(text) or awaited)
        if is_label or not parts:
            parts.append([])
        parts[-1].append(cell)
    return parts


def _takes_words(label: str) -> bool:
    return heading(label).role == "liquid" and not re.search("[:=].", label)


def _labelled(row: Row, cells: list[Cell]) -> Labelled | None:
    if len(cells) == 1:
        cells = _split_cell(text_of(cells[0]))
    if not 2 <= len(cells) <= 4 or not is_text(cells[0]):
        return None
    label = heading(text_of(cells[0]))
    if _fits(label, cells[1:]):
        return Labelled(label, Row(row.number, cells[1:], row.turned))
    return None


def _split_cell(text: str) -> list[Cell]:
    text = text.lstrip("# ")
    parts = [part.strip() for part in re.split("[:=]", text, maxsplit=1)]
    if len(parts) == 1:
        spaced = _LABEL_THEN_NUMBER.fullmatch(text)
        named = heading(spaced[1]).role if spaced else ""
        parts = (
            list(spaced.groups()) if spaced and named in CONDITIONS else re.split(r"\s{2,}", text, maxsplit=1)
        )
    return [part for part in parts if part]


def _fits(label: Heading, values: list[Cell]) -> bool:
    first = text_of(values[0])
    if label.role == "unit":
        return known_unit(first) is not None
    if label.role == "liquid":
        return (
            not any(map(is_numeric, values)) and heading(first).role in ("", "derived") and len(values) == 1
        )
    if label.role == "stage":
        return len(values) == 1 and stage_in(first) is not None
    if label.role == "serial":
        is_a_mass = re.fullmatch(r"[-+]?\d+[.,]\d+\s*[a-z]{0,2}", first) or heading(first).unit
        return len(values) == 1 and bool(re.search(r"\d", first)) and not is_a_mass and not label.instrument
    if label.role == "volume":
        is_whole = re.fullmatch(r"\d*[05](\s*\D{1,3})?|[12]|0[.,]\d{1,2}", first) is not None
        return len(values) == 1 and is_whole and not re.search(r"\d", label.text)
    if label.role == "channel":
        return len(values) == 1 and first.isdecimal() and len(first) < 4 and label.text.strip()[-1] != "s"
    if label.role in ("setting", "nominal") and sum(map(is_numeric, values)) > 1:
        return False
    return label.role in _WITH_NUMBERS and re.match(r"[-+]?\d", first) is not None


def values_under_labels(rows: list[Row]) -> Iterator[tuple[list[Row], Row]]:
    """Each row alone; but a row of labels with the one or two rows of their values, rewritten as one."""
    index = 0
    while index < len(rows):
        row = rows[index]
        following = rows[index + 1 : index + 3]
        below = list(itertools.takewhile(partial(_holds_values_for, row), following))
        index += 1 + len(below)
        yield [row, *below], _interleaved(row, below) if below else row


def _interleaved(labels: Row, below: list[Row]) -> Row:
    cells: list[Cell] = []
    for column in labels.filled_columns():
        cells += [row.at(column) for row in (labels, *below) if row.at(column) != ""]
    return Row(labels.number, cells)


def _holds_values_for(labels: Row, values: Row) -> bool:
    if (
        len(labels.filled()) < 2
        or any(map(is_numeric, labels.cells))
        or is_labelled(labels)
        or is_labelled(values)
    ):
        return False
    conditions = [
        column for column in labels.filled_columns() if heading(text_of(labels.at(column))).role in CONDITIONS
    ]
    return bool(conditions) and all(re.match(r"[-+]?\d", text_of(values.at(column))) for column in conditions)
