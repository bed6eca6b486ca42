"""Check the history's chain, and every stored row against it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Table, select

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError, excerpt
from ..._ground.messages import Message, say
from ..calibrations.tables import calibrations, log_entries, readings
from ..certificates.issue.last_numbers import read_last_numbers
from ..certificates.storage.register_faults import register_faults
from .all_tables import SEALED_TABLES
from .chain import entry_hash, row_hash, seals_of
from .database import in_batches, opened
from .formats import NOT_A_REGISTER
from .tables import Row, history, key_column
from .transaction import Transaction

# A table's name, and a row's key.
_Place = tuple[str, int | str]
_LEAST_HASH = 12


@dataclass(frozen=True)
class Audit:
    entries: int
    rows: int
    latest_hash: str
    problems: tuple[Message | str, ...]

    @property
    def ok(self) -> bool:
        return not self.problems

    @property
    def headline(self) -> Message:
        if self.problems:
            return say(
                "Stored data was altered or removed. Keep this database as evidence, and restore a backup."
            )
        return say(
            "The history is complete, and every stored row agrees with it. Entries: {entries}; rows: {rows}.",
            entries=self.entries,
            rows=self.rows,
        )

    @property
    def advice(self) -> Message:
        return say(
            "Keep this hash somewhere else. Whoever can write the database can also write a whole new history that passes this check; only a hash kept elsewhere shows that, and only up to the entry that it belongs to."
        )

    def to_dict(self, translate: Callable[[object], str]) -> dict[str, Any]:
        return {**vars(self), "ok": self.ok, "problems": list(map(translate, self.problems))}


@dataclass
class _Replay:
    """What the entries so far say that each row holds: its hash, and the subject of the entry that wrote it."""

    expected: dict[_Place, tuple[str, str]] = field(default_factory=dict)
    problems: list[Message | str] = field(default_factory=list)
    last: int = 0
    last_hash: str = ""

    def follow_chain(self, entry: Row) -> None:
        if entry["id"] != self.last + 1:
            self.problems.append(
                say(
                    "Entries {first} to {last} of the history are gone.",
                    first=self.last + 1,
                    last=entry["id"] - 1,
                )
            )
        elif entry["hash"] != entry_hash(entry, self.last_hash):
            self.problems.append(say("Entry {number} of the history was altered.", number=entry["id"]))
        self.last, self.last_hash = entry["id"], str(entry["hash"])
        self.apply(entry)

    def apply(self, entry: Row) -> None:
        for seal in seals_of(entry):
            # A later change must not hide that the row had been altered before it.
            self.compare((seal.table, seal.key), seal.before)
            self.expected[seal.table, seal.key] = seal.after, entry["subject"]

    def agrees(self, place: _Place, found: str) -> bool:
        return found == self.expected.get(place, ("", ""))[0]

    def compare(self, place: _Place, found: str) -> None:
        if self.agrees(place, found):
            return
        expected, subject = self.expected.get(place, ("", ""))
        facts = {"table": place[0], "key": excerpt(place[1]), "subject": excerpt(subject)}
        if not expected:
            self.problems.append(
                say("The table {table} has a row, {key}, that the history did not write.", **facts)
            )
        elif not found:
            self.problems.append(
                say("Row {key} of the table {table} was removed. It belongs to {subject}.", **facts)
            )
        else:
            self.problems.append(
                say("Row {key} of the table {table} was altered. It belongs to {subject}.", **facts)
            )


def audit(register: DatabaseAddress, kept_hash: str = "") -> Audit:
    """While work goes on. `kept_hash` is one that an earlier audit gave, or its start: the chain must still hold it."""
    kept_hash = kept_hash.strip().lower()
    if kept_hash and len(kept_hash) < _LEAST_HASH:
        raise InputError(
            say("give at least the first {count} characters of the hash", count=_LEAST_HASH), "--expect"
        )
    with opened(register):
        pass  # what is no register at all is bad input, and no finding
    replay = _Replay()
    wanted = {kept_hash, read_last_numbers(register).hash} - {""}
    try:
        for entries in in_batches(register, history):
            for entry in entries:
                replay.follow_chain(entry)
                wanted = {start for start in wanted if not replay.last_hash.startswith(start)}
        _compare_rows(register, replay)
        replay.problems += register_faults(register)
    except InputError as error:
        if error.problems[0].message is not NOT_A_REGISTER:
            raise
        replay.problems.append(say("A table is gone, or cannot be read."))
    lost = [
        say("The history no longer holds the entry with the hash {hash}.", hash=excerpt(start[:16]))
        for start in sorted(wanted)
    ]
    rows = sum(bool(digest) for digest, _ in replay.expected.values())
    return Audit(replay.last, rows, replay.last_hash, (*lost, *replay.problems))


def _compare_rows(register: DatabaseAddress, replay: _Replay) -> None:
    """A row that differs may have been changed properly meanwhile, so it is looked at again, with the newest entries."""
    unmatched = {place for place, (digest, _) in replay.expected.items() if digest}
    for table in SEALED_TABLES.values():
        for place, found in _hashes(register, table):
            if replay.agrees(place, found):
                unmatched.discard(place)
            else:
                unmatched.add(place)
    with opened(register) as database:
        for entry in database.rows(select(history).where(history.c.id > replay.last).order_by(history.c.id)):
            replay.follow_chain(entry)
        for name, key in sorted(unmatched, key=str):
            known = SEALED_TABLES.get(name)
            replay.compare((name, key), "" if known is None else row_hash(known, database.get(known, key)))


def _hashes(register: DatabaseAddress, table: Table) -> Iterator[tuple[_Place, str]]:
    for rows in in_batches(register, table):
        yield from (((table.name, row[key_column(table).name]), row_hash(table, row)) for row in rows)


def check_calibration(database: Transaction, name: str) -> None:
    """Before it is sent for review or issued. Raises InputError if its rows are not as its history wrote them."""
    replay = _Replay()
    own = (history.c.area == "calibration", history.c.subject == name)
    for entry in database.rows(select(*history.c["subject", "seals"]).where(*own).order_by(history.c.id)):
        replay.apply(entry)
    found: dict[_Place, str] = {
        (calibrations.name, name): row_hash(calibrations, database.get(calibrations, name))
    }
    for table in (readings, log_entries):
        rows = database.rows(select(table).where(table.c.calibration == name))
        found.update({(table.name, row["id"]): row_hash(table, row) for row in rows})
    written = [place for place in replay.expected if place[0] in (readings.name, log_entries.name)]
    for place in dict.fromkeys([*found, *written]):
        replay.compare(place, found.get(place, ""))
    if replay.problems:
        raise InputError(
            say(
                "this calibration was altered outside Volucert, so it cannot be issued; run `volucert audit`. {detail}",
                detail=replay.problems[0],
            )
        )
