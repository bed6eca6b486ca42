"""A resolved standard as entries to read, and the difference between two."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .._evaluation import term_labels
from .._ground.messages import Message, say
from .._standard import Standard
from .._standard.entry_types import Source
from .._standard.standard_file import SINGLE_ENTRIES
from .._standard.tables import Table

SECTIONS = {
    "kinds": say("Kinds of instrument"),
    "attributes": say("Attributes of the instrument"),
    "conditions": say("Conditions"),
    "observations": say("Observations"),
    "inspections": say("Inspections"),
    "equipment": say("Equipment"),
    "own_limits": say("Limits that a record may set"),
    "formulas": say("Formulas"),
    "tables": say("Tables"),
    "typed_inputs": say("Typed inputs that replace computed ones"),
    "limits": say("Limits"),
    "budget": say("Uncertainty budget"),
    "coverage": say("Coverage factor"),
    "rounding": say("Rounding"),
    "rules": say("Checks"),
    "decision": say("Decision rule"),
    "results": say("Further results"),
    "summaries": say("Summaries"),
    "intended": say("Intended exceptions"),
    "classes": say("Classes"),
    "causes": say("Likely causes"),
    "documents": say("Documents"),
    "fit": say("Fit"),
    "statements": say("Statements on the certificate"),
}
_LOOK_UPS = {"next_larger": say("up to"), "next_smaller": say("from"), "interpolated": say("interpolated")}
_EDGES = {"from": "≥", "above": ">", "to": "≤", "below": "<"}
_SHOWN_APART = ("labels", "title", "text", "unmet", "source", "rows", "columns", "keys", "units")


@dataclass(frozen=True)
class DescribedEntry:
    place: str
    title: object
    source: Source | None
    keys: dict[str, str]
    headings: list[str]
    rows: list[list[str]]

    @property
    def provenance(self) -> Message | None:
        return (
            say("{title} ({details})", title=str(self.source), details=term_labels.GRADES[self.source.grade])
            if self.source
            else None
        )


def _plain(value: Any) -> str:
    if isinstance(value, dict) and "en" in value:
        return str(value["en"])
    if isinstance(value, dict):
        return " ".join(f"{key} {_plain(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    return " ".join(value.split()) if isinstance(value, str) else json.dumps(value)


def entries(standard: Standard, section: str) -> Iterator[DescribedEntry]:
    written, loaded = standard.as_written.get(section, {}), getattr(standard, section)
    if section not in SINGLE_ENTRIES:
        for name, entry in loaded.items():
            yield _entry(f"{section}.{name}", entry, written[name])
    elif loaded:
        yield _entry(section, loaded, written)


def _entry(place: str, entry: Any, written: dict[str, Any]) -> DescribedEntry:
    keys = {}
    for key, value in written.items():
        if key in ("choices", "directions") and not place.startswith("kinds."):
            keys[key] = ", ".join(value)
        elif (key == "columns" and not isinstance(entry, Table)) or (key not in _SHOWN_APART and value != {}):
            keys[key] = _plain(value)
    return DescribedEntry(
        place=place,
        title=getattr(entry, "title", None) or getattr(entry, "text", ""),
        source=getattr(entry, "source", None),
        keys=keys,
        headings=[_heading(entry, column) for column in entry.columns] if isinstance(entry, Table) else [],
        rows=[list(map(_plain, row)) for row in written.get("rows", ())],
    )


def _heading(table: Table, column: str) -> str:
    heading = f"{column} / {table.units[column]}" if column in table.units else column
    return f"{heading} ({table.keys[column]})" if column in table.keys else heading


@dataclass(frozen=True)
class Change:
    """An entry that is added, removed or changed, with the lines that it lost and gained."""

    place: str
    how: str
    lost: list[str]
    gained: list[str]


def difference(old: Standard, new: Standard) -> Iterator[Change]:
    for section in dict.fromkeys((*SECTIONS, *SINGLE_ENTRIES)):
        before = {entry.place: _lines(entry) for entry in entries(old, section)}
        after = {entry.place: _lines(entry) for entry in entries(new, section)}
        for place in before | after:
            if place not in after:
                yield Change(place, "removed", before[place], [])
            elif place not in before:
                yield Change(place, "added", [], after[place])
            elif set(before[place]) != set(after[place]):
                lost = [line for line in before[place] if line not in after[place]]
                gained = [line for line in after[place] if line not in before[place]]
                yield Change(place, "changed", lost, gained)


def _lines(entry: DescribedEntry) -> list[str]:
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
        named = standard.declared.get(column)
        title = table.labels.get(column) or (named.title if named else column)
        details = [*filter(None, (table.units.get(column), _LOOK_UPS.get(table.keys.get(column, ""))))]
        headings.append(say("{title} ({details})", title=title, details=details) if details else title)

    def shown(column: str, cell: Any) -> object:
        if isinstance(cell, list):
            return [shown(column, item) for item in cell]
        if isinstance(cell, dict) and set(cell) == {"from", "to"}:
            return " – ".join(map(str, dict.fromkeys(cell.values())))
        if isinstance(cell, dict):
            return [f"{_EDGES[edge]} {number}" for edge, number in cell.items()]
        if column == "kind" and cell in standard.kinds:
            return standard.kinds[cell].title
        return standard.attributes[column].choices.get(cell, cell) if column in standard.attributes else cell

    return headings, [list(map(shown, table.columns, row)) for row in table.rows]
