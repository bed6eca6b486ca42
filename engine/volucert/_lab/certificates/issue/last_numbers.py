"""The last number of each run, kept in a file beside the database too.

A database that was emptied, or replaced by an older copy, falls behind that file and stops issuing.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError
from sqlalchemy import func, select

from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError, excerpt, located
from ...._ground.files import TEXT_LIMIT, read_bytes, write_file
from ...._ground.messages import Message, say
from ...._ground.validation import required_text
from ...database.chain import Change, Entry
from ...database.database import is_there, opened
from ...database.transaction import Transaction
from ..tables import certificates, skipped_numbers


class LastNumber(BaseModel):
    sequence: int
    number: str


class LastNumbers(BaseModel):
    """`hash` is the history's latest when the file was written."""

    format: int = 1
    runs: dict[str, LastNumber] = {}
    hash: str = ""
    # After a restore: certificates may have been issued since the backup, and nothing says which.
    unconfirmed: bool = False

    def with_later(self, runs: Mapping[str, LastNumber]) -> "LastNumbers":
        later = {
            run: one
            for run, one in runs.items()
            if run not in self.runs or one.sequence > self.runs[run].sequence
        }
        return self.model_copy(update={"runs": self.runs | later})

    def as_bytes(self) -> bytes:
        return self.model_dump_json(indent=1).encode()


@dataclass(frozen=True)
class NumberingState:
    """`last` has the last number that is known to have been given in each run. `stop` says why issuing is stopped."""

    last: tuple[str, ...]
    stop: Message | None


def numbers_file(register: DatabaseAddress) -> Path:
    return register.parent / f"{register.name}.numbers"


def read_last_numbers(register: DatabaseAddress) -> LastNumbers:
    """A damaged file proves nothing, so a person must confirm the numbers."""
    if not is_there(numbers_file(register)):
        return LastNumbers()
    try:
        return LastNumbers.model_validate_json(read_bytes(numbers_file(register), TEXT_LIMIT))
    except ValidationError:
        return LastNumbers(unconfirmed=True)


def last_sequence(database: Transaction, run: str) -> int:
    found = [
        database.value(select(func.max(table.c.sequence)).where(table.c.run == run))
        for table in (certificates, skipped_numbers)
    ]
    return max(int(sequence or 0) for sequence in found)


def note_last_numbers(
    database: Transaction,
    register: DatabaseAddress,
    runs: Mapping[str, LastNumber] | None = None,
    *,
    with_chain: bool = True,
) -> None:
    """Under the writer's lock, once the certificates are stored. With no `runs`, those of the whole register."""
    known = read_last_numbers(register).with_later(stored_runs(database) if runs is None else runs)
    latest = database.latest_entry()
    if latest and with_chain:
        known = known.model_copy(update={"hash": latest["hash"]})
    write_file(numbers_file(register), known.as_bytes(), overwrite=True)


def stored_runs(database: Transaction) -> dict[str, LastNumber]:
    last = select(func.max(certificates.c.id)).group_by(certificates.c.run)
    rows = database.rows(
        select(*certificates.c["run", "sequence", "number"]).where(certificates.c.id.in_(last))
    )
    return {row["run"]: LastNumber(sequence=row["sequence"], number=row["number"]) for row in rows}


def lost_numbers(database: Transaction, register: DatabaseAddress) -> list[str]:
    runs = read_last_numbers(register).runs
    return [one.number for run, one in runs.items() if one.sequence > last_sequence(database, run)]


def why_stopped(database: Transaction, register: DatabaseAddress) -> Message | None:
    if lost := lost_numbers(database, register):
        return say(
            "{numbers} was issued, but is not in this register: the register was emptied, or replaced by an older copy. Restore the latest backup, or confirm the last issued number with `volucert numbers` or on the Backup page.",
            numbers=lost,
        )
    if read_last_numbers(register).unconfirmed:
        return say(
            "This register may lack the latest certificates, for example after a restore. Confirm the last issued number with `volucert numbers` or on the Backup page."
        )
    return None


def numbering_state(register: DatabaseAddress) -> NumberingState:
    if not is_there(register) and not is_there(numbers_file(register)):
        return NumberingState((), None)
    with opened(register, write=not is_there(register)) as database:
        runs = read_last_numbers(register).with_later(stored_runs(database)).runs
        return NumberingState(tuple(one.number for one in runs.values()), why_stopped(database, register))


def confirm_numbers(
    register: DatabaseAddress, last_number: str, person: str, reason: str, pattern: str = ""
) -> None:
    """Say which number was given last, so that issuing goes on after it. It cannot be one before a known number.

    `pattern` is the lab's, for a number of a run that has begun since the backup.
    """
    person, reason = required_text(person, "person"), required_text(reason, "reason")
    with opened(register, write=True) as database:
        known = read_last_numbers(register).with_later(stored_runs(database))
        if last_number.strip() or known.runs:
            with located("last"):
                known = known.with_later(_run_of(required_text(last_number, ""), known, pattern))
        changes = []
        for run, last in known.runs.items():
            held = last_sequence(database, run)
            if last.sequence > held:
                database.append(skipped_numbers, {"run": run, "sequence": last.sequence})
            changes.append(Change(run, str(held), str(last.sequence), label=last.number))
        database.record(Entry("numbers_confirmed", "lab", register.name, person, changes, reason))
    with opened(register, write=True) as database:
        write_file(numbers_file(register), LastNumbers(runs=known.runs).as_bytes(), overwrite=True)
        note_last_numbers(database, register)


def _run_of(number: str, known: LastNumbers, pattern: str) -> dict[str, LastNumber]:
    for shape in (*known.runs, re.sub(r"\{sequence.*?\}", "{}", pattern)):
        found = re.fullmatch(_as_expression(shape), number) if "{}" in shape else None
        if not found:
            continue
        run, sequence = number[: found.start(1)] + "{}" + number[found.end(1) :], int(found[1])
        if run in known.runs and sequence < known.runs[run].sequence:
            raise InputError(
                say(
                    "{number} has been issued already; give that number or a later one",
                    number=known.runs[run].number,
                )
            )
        return {run: LastNumber(sequence=sequence, number=number)}
    raise InputError(
        say("{number} does not fit the pattern of this register's numbers; check it", number=excerpt(number))
    )


def _as_expression(shape: str) -> str:
    expression = re.escape(shape).replace(r"\{\}", "([0-9]{1,9})").replace(r"\{year\}", "[0-9]{4}")
    return expression.replace(r"\{month\}", "[0-9]{2}").replace(r"\{day\}", "[0-9]{2}")
