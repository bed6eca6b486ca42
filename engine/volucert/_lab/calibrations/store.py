"""The calibrations in the database. Each change is one transaction, with its entry in the history."""

import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from sqlalchemy import ColumnElement, select

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.validation import required_text
from ..database.chain import Change, Entry, storable
from ..database.database import is_there, opened, read
from ..database.tables import Row
from ..database.transaction import Transaction
from ..equipment.fixed_equipment import fix_equipment, note_out_of_service
from ..equipment.service_periods import all_changes
from ..refusals import Conflict, NotFound
from . import worksheet_rows
from .changes import READING, STEP, field_labels, worksheet_changes
from .tables import calibrations
from .worksheet.logbook import operator
from .worksheet.people_named import inspections_of, name_from_login
from .worksheet.worksheet import OUT_OF_DATE, Worksheet

if TYPE_CHECKING:
    from ..workspace import Workspace

_GONE = say("this calibration has been issued or discarded")
_UNKNOWN = say("there is no such calibration; check its address")
_MOST_IN_MEMORY = 100
_LISTED = ("name", "state", "number", "review", "summary", "changed")


@dataclass(frozen=True)
class ListedCalibration:
    """`review` is where it stands in its review, as far as that is known without evaluating it."""

    name: str
    state: str
    number: str | None
    review: str | None
    summary: worksheet_rows.Summary
    changed: int


class WorksheetStore:
    def __init__(self, workspace: "Workspace") -> None:
        self._workspace = workspace
        self._in_memory: dict[str, tuple[tuple[str, str], Worksheet]] = {}

    def seen_from(self, workspace: "Workspace") -> "WorksheetStore":
        store = WorksheetStore(workspace)
        store._in_memory = self._in_memory
        return store

    def listed(
        self,
        *conditions: ColumnElement[bool],
        state: str | None = "open",
        order: ColumnElement[int] | None = None,
        most: int | None = None,
        skip: int = 0,
    ) -> list[ListedCalibration]:
        """The one that was changed last comes first, unless there is an `order`."""
        statement = select(*calibrations.c[_LISTED]).where(*conditions)
        if state:
            statement = statement.where(calibrations.c.state == state)
        statement = statement.order_by(calibrations.c.changed.desc() if order is None else order)
        rows = read(self._workspace.database, statement.limit(most).offset(skip))
        return [
            ListedCalibration(
                row["name"],
                row["state"],
                row["number"],
                row["review"],
                worksheet_rows.summary_of(row),
                row["changed"],
            )
            for row in rows
        ]

    def find(self, name: str) -> ListedCalibration | None:
        """Whether it is open, issued or discarded."""
        return next(iter(self.listed(calibrations.c.name == storable(name), state=None)), None)

    def has(self, name: str) -> bool:
        """Whether it is open."""
        found = self.find(name)
        return found is not None and found.state == "open"

    def get(self, name: str, *, closed_too: bool = False) -> Worksheet:
        """A copy of the caller's own."""
        return self._stored(name, closed_too=closed_too).working_copy()

    def _stored(self, name: str, *, closed_too: bool = False) -> Worksheet:
        if not is_there(self._workspace.database):
            raise NotFound(_UNKNOWN)
        with opened(self._workspace.database) as database:
            row = database.get(calibrations, storable(name))
            if row and (closed_too or row["state"] == "open"):
                return self._loaded(database, row)
        if row and row["number"]:
            raise Conflict(
                say(
                    "this calibration has been issued as {number}; to change it, amend that certificate",
                    number=row["number"],
                )
            )
        raise Conflict(_GONE) if row else NotFound(_UNKNOWN)

    def latest(self, state: str | None, most: int) -> list[Worksheet]:
        """Those that were changed last. A damaged one is shown by its own page."""
        found = []
        for one in self.listed(state=state, most=most):
            with suppress(InputError):
                found.append(self.get(one.name, closed_too=True))
        return found

    def add(
        self, worksheet: Worksheet, action: str = "started", reason: object = "", *, name: str = ""
    ) -> str:
        name = name or secrets.token_hex(6)
        with self._workspace.transaction() as database:
            entry = Entry(action, "calibration", name, self._workspace.person, reason=reason)
            if user_name := self._workspace.user_name:
                worksheet.user_name = user_name
                # An amendment's readings are the original's, and so is the name of whoever took them.
                original = worksheet.working_copy() if action == "amendment_started" else Worksheet()
                name_from_login(original, worksheet, has_observed=_has_observed(original, worksheet))
            self._save(database, {"name": name, "state": "open"}, Worksheet(), worksheet, entry)
        return name

    @contextmanager
    def editing(self, name: str, reason: object = "") -> Iterator[Worksheet]:
        """Saves what the block changed, or nothing if it raises."""
        with self._workspace.transaction() as database:
            before = self._stored(name)
            worksheet = before.working_copy()
            worksheet.user_name = self._workspace.user_name
            yield worksheet
            if worksheet.user_name:
                name_from_login(before, worksheet, has_observed=_has_observed(before, worksheet))
            if _is_changed(before, worksheet):
                self._save(
                    database,
                    self._after_edit(name, before),
                    before,
                    worksheet,
                    Entry("", "calibration", name, "", reason=reason),
                )
            elif worksheet != before:
                columns = {"bench": worksheet_rows.bench_column(worksheet)}
                database.put(calibrations, {"name": name, **columns})
                self._remember(name, columns["bench"], worksheet_rows.content_column(worksheet), worksheet)

    def set_state(self, entry: Entry, **columns: object) -> None:
        """For a step that leaves the worksheet as it is. `entry.subject` is its name."""
        with self._workspace.transaction() as database:
            changed = database.next_entry()
            sent = {"sent": changed} if "review" in columns else {}
            database.put(calibrations, {"name": entry.subject, "changed": changed, **sent, **columns})
            database.record(entry)

    def discard(self, name: str, reason: str = "") -> None:
        """It leaves the lists, and stays in the database and in the history."""
        with self._workspace.transaction():
            found = self.find(name)
            if not found or found.state != "open":
                raise InputError(_GONE)
            person, needs_reason = self._workspace.person, True
            with suppress(InputError):  # a damaged one can be discarded too
                worksheet = self.get(name)
                person, needs_reason = operator(worksheet), worksheet.needs_reasons
            if needs_reason and not reason.strip():
                raise InputError(say("say why this calibration is discarded"), "reason")
            self.set_state(
                Entry("discarded", "calibration", name, person, reason=reason.strip()), state="discarded"
            )

    def reopen(self, name: str, reason: str) -> None:
        """One that was discarded."""
        with self._workspace.transaction():
            found = self.find(name)
            if not found or found.state != "discarded":
                raise InputError(OUT_OF_DATE)
            entry = Entry(
                "reopened",
                "calibration",
                name,
                self._workspace.person,
                reason=required_text(reason, "reason"),
            )
            self.set_state(entry, state="open")

    def _after_edit(self, name: str, before: Worksheet) -> Row:
        found = self.find(name) if before.in_review else None
        if found and found.review in ("waiting", "approved"):
            return {"name": name, "review": "changed"}
        return {"name": name}

    def _save(
        self, database: Transaction, row: Row, before: Worksheet, after: Worksheet, entry: Entry
    ) -> None:
        """Fills in the entry's changes, and its action and person where it has none."""
        name, person = entry.subject, entry.person or operator(after)
        fix_equipment(after, self._workspace.lab())
        note_out_of_service(after, all_changes(self._workspace.database))
        labels: dict[str, object] = {}
        if (before.fields, before.kept) != (after.fields, after.kept):
            with suppress(InputError):  # its standard may be gone, and it is stored all the same
                labels = field_labels(self._workspace.form(after))
        after.revision += 1
        changes = worksheet_changes(before, after, labels)
        columns = worksheet_rows.columns_of(after)
        database.put(calibrations, {**row, **columns, "changed": database.next_entry()})
        worksheet_rows.append_observations(database, name, before, after, person)
        action = entry.action or _action(before, after, changes, entry.reason)
        database.record(replace(entry, action=action, person=person, changes=changes))
        self._remember(name, columns["bench"], columns["worksheet"], after)

    def _loaded(self, database: Transaction, row: Row) -> Worksheet:
        stored_as, worksheet = self._in_memory.get(row["name"], (None, Worksheet()))
        if stored_as != (row["bench"], row["worksheet"]):
            worksheet = worksheet_rows.read_worksheet(database, row)
            self._remember(row["name"], row["bench"], row["worksheet"], worksheet)
        user = self._workspace.user
        return worksheet.model_copy(
            update={"in_review": row["sent"] is not None, "user_name": user.name if user else ""}
        )

    def _remember(self, name: str, bench: str, content: str, worksheet: Worksheet) -> None:
        if len(self._in_memory) > _MOST_IN_MEMORY:
            self._in_memory.clear()
        self._in_memory[name] = (bench, content), worksheet.working_copy()


def _has_observed(before: Worksheet, after: Worksheet) -> bool:
    return any(worksheet_rows.changed_cells(before, after)) or inspections_of(before) != inspections_of(after)


def _is_changed(before: Worksheet, after: Worksheet) -> bool:
    if len(before.log) != len(after.log) or any(worksheet_rows.changed_cells(before, after)):
        return True
    return worksheet_rows.content_column(before) != worksheet_rows.content_column(after)


def _action(before: Worksheet, after: Worksheet, changes: Sequence[Change], reason: object) -> str:
    """The first reading comes with the equipment that it fixes, which is no correction."""
    keys = {change.key for change in changes}
    if not before.has_readings:
        return "weighed" if after.has_readings else "described"
    if keys <= {READING, STEP, "set_aside"}:
        return "weighed"
    has_reason = reason or any(change.reason for change in changes if change.key not in (READING, STEP))
    return "corrected" if has_reason else "completed"
