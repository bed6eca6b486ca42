"""The history's entries, and the hashes that tie each to the one before it and to the rows that it wrote."""

import datetime
import getpass
import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from sqlalchemy import Table

from ..._ground.language import available, language
from .tables import Row

Area = Literal["calibration", "certificate", "order", "lab", "user", "equipment"]
Wording = str | dict[str, str]
_CHAINED = ("id", "time", "person", "action", "area", "subject", "changes", "reason", "seals")


@dataclass(frozen=True)
class Change:
    """`key` is for programs, and `label` for people."""

    key: str
    before: str = ""
    after: str = ""
    label: object = ""
    reason: object = ""


@dataclass(frozen=True)
class Entry:
    """What a person did. `subject` is a calibration's name, a number, or a file's name."""

    action: str
    area: Area
    subject: str
    person: str
    changes: Sequence[Change] = ()
    reason: object = ""


class Seal(NamedTuple):
    """A row's hash before and after a change. It is empty where there was no row."""

    table: str
    key: int | str
    before: str
    after: str


def now() -> datetime.datetime:
    return datetime.datetime.now().astimezone().replace(microsecond=0)


def computer_user() -> str:
    """Who acts where nobody is named."""
    try:
        return storable(getpass.getuser())
    except (OSError, KeyError, ImportError):
        return ""


def storable(text: str) -> str:
    """A command line or a request can hold characters that a database refuses."""
    return text.encode(errors="replace").decode().replace("\0", "?")


def in_each_language(text: object) -> Wording:
    """Our own words are stored in each language, so that an entry reads the same in every later release."""
    if isinstance(text, str):
        return text
    return {code: language(code)(text) for code in available()}


def entry_row(entry: Entry, seals: Sequence[Seal], previous: Row | None) -> Row:
    changes = [
        [one.key, one.before, one.after, in_each_language(one.label), in_each_language(one.reason)]
        for one in entry.changes
    ]
    row = {
        "id": previous["id"] + 1 if previous else 1,
        "time": now().isoformat(),
        "person": storable(entry.person),
        "action": entry.action,
        "area": entry.area,
        "subject": storable(entry.subject),
        "changes": _json(changes),
        "reason": _json(in_each_language(entry.reason)),
        "seals": _json(seals),
    }
    return {**row, "hash": entry_hash(row, previous["hash"] if previous else "")}


def entry_hash(row: Row, previous_hash: object) -> str:
    return _hash([previous_hash, *(row[name] for name in _CHAINED)])


def seals_of(row: Row) -> list[Seal]:
    """None for an entry that is damaged, which its hash shows."""
    try:
        return [Seal(*seal) for seal in json.loads(row["seals"])]
    except (TypeError, ValueError, RecursionError):
        return []


def row_hash(table: Table, row: Mapping[str, Any] | None) -> str:
    """Empty columns are left out, so that a later migration can add one."""
    if row is None:
        return ""
    audited = [column.name for column in table.columns if column.info.get("audited", True)]
    return _hash({name: row[name] for name in audited if row.get(name) is not None})


def _hash(data: object) -> str:
    text = json.dumps(data, sort_keys=True, default=lambda blob: [hashlib.sha256(blob).hexdigest()])
    return hashlib.sha256(text.encode()).hexdigest()


def _json(data: object) -> str:
    return storable(json.dumps(data, ensure_ascii=False))
