"""A resolved standard as entries to read, and the difference between two."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .._evaluation import words
from .._messages import Message, say
from .._standard import Standard
from .._standard.entry_types import Source
from .._standard.tables import Table

SECTIONS = {
    "kinds": say("Kinds of instrument"),
    "attributes": say("Attributes of the instrument"),
    "conditions": say("Conditions"),
    "equipment": say("Equipment"),
    "own_limits": say("Limits that a record may set"),
    "formulas": say("Formulas"),
    "tables": say("Tables"),
    "limits": say("Limits"),
    "budget": say("Uncertainty budget"),
    "coverage": say("Coverage factor"),
    "rounding": say("Rounding"),
    "rules": say("Checks"),
    "fit": say("Fit"),
    "statements": say("Statements on the certificate"),
}
_SINGLE = ("coverage", "rounding", "fit", "measurement", "plan", "certificate")
_LOOK_UPS = {"next_larger": say("up to"), "interpolated": say("interpolated")}
_EDGES = {"from": "≥", "above": ">", "to": "≤", "below": "<"}
_SHOWN_APART = ("labels", "title", "text", "source", "rows", "columns", "keys", "units")


@dataclass(frozen=True)
class Entry:
    place: str
    title: object
    source: Source | None
    keys: dict[str, str]
    headings: list[str]
    rows: list[list[str]]

    @property
    def provenance(self) -> Message | None:
        return (
            say("{title} ({details})", title=str(self.source), details=words.GRADES[self.source.grade])
            if self.source
            else None
        )


def _plain(value: Any) -> str:
    if isinstance(value, dict):
        return (
            " ".join(f"{key} {_plain(item)}" for key, item in value.items())
            if "en" not in value
            else str(value["en"])
        )
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    return " ".join(value.split()) if isinstance(value, str) else json.dumps(value)


def entries(standard: Standard, section: str) -> Iterator[Entry]:
    raw, model = standard._resolved.get(section, {}), getattr(standard, section)
    for name, entry in ({"": model} if model else {}).items() if section in _SINGLE else model.items():
        data = raw[name] if name else raw
        keys = {
            key: ", ".join(value)
            if key in ("choices", "directions") and section != "kinds"
            else _plain(value)
            for key, value in data.items()
            if key not in _SHOWN_APART and value != {}
        }
        headings = [
            column
            + (f" / {entry.units[column]}" if column in entry.units else "")
            + (f" ({entry.keys[column]})" if column in entry.keys else "")
            for column in data.get("columns", ())
        ]
        title = getattr(entry, "title", None) or getattr(entry, "text", "")
        yield Entry(
            f"{section}.{name}".rstrip("."),
            title,
            getattr(entry, "source", None),
            keys,
            headings,
            [list(map(_plain, row)) for row in data.get("rows", ())],
        )


def difference(old: Standard, new: Standard) -> Iterator[tuple[str, str, list[str]]]:
    """Each entry that is removed (-), added (+) or changed (~), with the lines that differ."""
    for section in dict.fromkeys((*SECTIONS, *_SINGLE)):
        before, after = (
            {entry.place: _lines(entry) for entry in entries(standard, section)} for standard in (old, new)
        )
        for place in dict.fromkeys((*before, *after)):
            was, now = before.get(place, []), after.get(place, [])
            kept = set(was) & set(now)
            if lines := [
                f"{sign} {line}"
                for sign, side in (("-", was), ("+", now))
                for line in side
                if line not in kept
            ]:
                yield "~" if was and now else "-" if was else "+", place, lines


def _lines(entry: Entry) -> list[str]:
    title = [f"title: {_plain(entry.title)}"] if entry.title else []
    table = [" | ".join(row) for row in (entry.headings, *entry.rows) if row]
    return [
        *title,
        *(f"{key}: {value}" for key, value in entry.keys.items()),
        *table,
        *([f"source: {entry.provenance}"] if entry.source else []),
    ]


def readable_table(standard: Standard, table: Table) -> tuple[list[object], list[list[object]]]:
    """Headings and rows in the standard's own words, for one who does not read its file."""
    headings: list[object] = []
    for column in table.columns:
        named = (
            standard.attributes.get(column)
            or standard.conditions.get(column)
            or standard.formulas.get(column)
        )
        title = table.labels.get(column) or (named.title if named else column)
        details = [*filter(None, (table.units.get(column), _LOOK_UPS.get(table.keys.get(column, ""))))]
        headings.append(say("{title} ({details})", title=title, details=details) if details else title)

    def shown(column: str, cell: Any) -> object:
        if isinstance(cell, list):
            return [shown(column, item) for item in cell]
        if isinstance(cell, dict):
            return [f"{_EDGES[edge]} {number}" for edge, number in cell.items()]
        return standard.attributes[column].choices.get(cell, cell) if column in standard.attributes else cell

    return headings, [list(map(shown, table.columns, row)) for row in table.rows]
