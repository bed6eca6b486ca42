"""The work that used a piece of equipment since its last good check (ISO/IEC 17025 6.4.9, 7.10)."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..._certificate.embedded import read_contents
from ..._ground.errors import InputError
from ..._ground.language import Language
from ..._ground.messages import Message, say
from ..._presentation.issued.certificate_entry import CertificateEntry
from ..._presentation.issued.register_lists import reservations
from ..._record.equipment import Equipment
from ..._record.log import LogEntry
from ..calibrations.prefill import typed_keys
from ..calibrations.worksheet.worksheet import Worksheet
from ..certificates.lookup.queries import answer
from ..certificates.lookups import Query, has_register
from ..certificates.storage.rows import key_of
from ..database.tables import Row
from ..lists.list_writing import WorkbookSheet, workbook_of
from ..workspace import Workspace
from .change_service import listed_equipment
from .routine_checks import checks_of
from .service_periods import Piece, all_changes, periods_of

HEADINGS = (
    say("Certificate no."),
    say("Date"),
    say("Serial no."),
    say("Model"),
    say("Customer"),
    say("Order no."),
    say("Verdict"),
)


@dataclass(frozen=True)
class UnfinishedWork:
    name: str
    date: str
    serial: str
    model: str
    customer: object
    order: str


@dataclass(frozen=True)
class AffectedWork:
    """`since` is None where there was no good check. Certificates count by their day, so that day's are all listed."""

    since: datetime.datetime | None
    certificates: Sequence[CertificateEntry]
    unfinished: Sequence[UnfinishedWork]

    @property
    def title(self) -> Message:
        if self.since is None:
            return say("All work with this equipment: it has no earlier good check")
        return say("Work since the last good check, on {time}", time=f"{self.since:%Y-%m-%d %H:%M}")

    def rows(self) -> list[tuple[object, ...]]:
        """Under HEADINGS."""
        rows: list[tuple[object, ...]] = [
            (say("Unfinished"), one.date, one.serial, one.model, one.customer, one.order, "")
            for one in self.unfinished
        ]
        for entry in self.certificates:
            verdict = [entry.verdict_label, *reservations(entry)]
            rows.append(
                (
                    entry.number,
                    entry.date.isoformat(),
                    entry.serial or entry.asset,
                    entry.model,
                    entry.customer,
                    entry.order,
                    verdict,
                )
            )
        return rows

    def workbook(self, equipment: str, t: Language) -> bytes:
        rows = [list(map(t, row)) for row in self.rows()]
        preface = [[t(say("Equipment")), equipment], [t(self.title)]]
        return workbook_of([WorkbookSheet(t(say("Equipment")), list(map(t, HEADINGS)), rows, preface)])


def affected_work(workspace: Workspace, name: str) -> AffectedWork:
    """From the last good check before it was last taken out of service, up to its return."""
    piece, equipment = listed_equipment(workspace, name)
    periods = periods_of(piece, all_changes(workspace.database))
    start, end = (periods[-1].start, periods[-1].end) if periods else (None, None)
    good = [
        one.time
        for one in checks_of(workspace.database, piece)
        if one.passed and (not start or one.time <= start)
    ]
    since = good[-1] if good else None
    certificates = []
    if has_register(workspace.register):
        until = Query(last_day=end.date() if end else None)
        naming = (entry for entry in answer(workspace.database, until) if _names(entry, equipment))
        certificates = [entry for entry in naming if not since or _may_be_after(workspace, entry, since)]
    return AffectedWork(since, certificates, list(_unfinished(workspace, piece, since, end)))


def _may_be_after(workspace: Workspace, entry: CertificateEntry, since: datetime.datetime) -> bool:
    """A calibration can go on for days after its date, which only its log shows."""
    if entry.date >= since.date() or entry.issued < since.date():
        return entry.date >= since.date()
    try:
        log = read_contents(workspace.register.get(entry.number).pdf).record.log
    except InputError:
        return True
    return any(time >= since for time in _reading_times(log))


def _reading_times(log: Sequence[LogEntry]) -> list[datetime.datetime]:
    return [datetime.datetime.fromisoformat(one.time).astimezone() for one in log if one.event == "reading"]


def _names(entry: CertificateEntry, equipment: Equipment) -> bool:
    """A certificate has no ids. With no serial number on one side, all of that role and model are listed."""
    if entry.fault and not entry.equipment:
        return True
    for used in entry.equipment if entry.series else ():
        if used.serial and equipment.serial:
            is_it = key_of(used.serial) == key_of(equipment.serial)
        else:
            same_model = (
                not used.model or not equipment.model or key_of(used.model) == key_of(equipment.model)
            )
            is_it = equipment.role in ("", used.role) and same_model
        if is_it:
            return True
    return False


def _unfinished(
    workspace: Workspace, piece: Piece, since: datetime.datetime | None, end: datetime.datetime | None
) -> Iterator[UnfinishedWork]:
    for listed in workspace.worksheets.listed():
        try:
            worksheet = workspace.worksheets.get(listed.name)
        except InputError:
            yield UnfinishedWork(listed.name, listed.summary.date, listed.summary.description, "", "", "")
            continue
        times = _reading_times(worksheet.log)
        is_within = any((not since or since <= time) and (not end or time <= end) for time in times)
        if is_within and any(map(piece.is_in, _pieces(worksheet))):
            typed = typed_keys(worksheet)
            keys = ("date", "instrument.serial", "instrument.model", "customer.name", "certificate.order")
            yield UnfinishedWork(listed.name, *(typed.get(key, "") for key in keys))


def _pieces(worksheet: Worksheet) -> Iterator[Row]:
    for fixed in (worksheet.equipment or {}).values():
        yield {"equipment": fixed.name, "serial": fixed.entry.get("serial", "")}
    for key, entry in worksheet.kept.items():
        if key.startswith("equipment.") and isinstance(entry, dict):
            yield {"equipment": "", "serial": str(entry.get("serial", ""))}
