"""Append to a worksheet's log. Nothing here, or anywhere, changes an entry."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from ...._authoring.record_form import Field
from ...._ground.messages import Message, english, say
from ...._ground.quantities import Quantity
from ...._record.log import LogEntry, LogEvent, ReadingSource
from ...database.chain import computer_user, in_each_language
from .worksheet import Worksheet, WorksheetSeries

_LONGEST_TEXT = 400
_RECEIPTS_KEPT = 500


@dataclass(frozen=True)
class IncomingReading:
    """A reading as it arrives. A balance gives its `weight` too; a file gives its name."""

    text: str
    source: ReadingSource = "typed"
    weight: Quantity | None = None
    file: str = ""
    remark: Message | None = None


@dataclass(frozen=True)
class LogPlace:
    """What an entry is about."""

    series: WorksheetSeries | None = None
    delivery: int | None = None
    part: str = ""


def cell_place(worksheet: Worksheet, series: WorksheetSeries, cell: int) -> LogPlace:
    mode = worksheet.mode
    return LogPlace(series, mode.delivery_of(cell) or None, mode.part_of(cell))


def append_entry(
    worksheet: Worksheet,
    event: LogEvent,
    place: LogPlace,
    incoming: IncomingReading | None = None,
    *,
    value: str = "",
    previous: str = "",
    reason: str | Message = "",
    verdict: str = "",
) -> None:
    series = place.series
    if incoming and incoming.remark and not reason:
        reason = incoming.remark
    entry = LogEntry(
        time=datetime.datetime.now().astimezone().isoformat(timespec="milliseconds"),
        by=_printable(operator(worksheet)),
        event=event,
        source=incoming.source if incoming else None,
        stage=series.stage if series else None,
        setting=_printable(series.setting) if series else "",
        channel=series.channel if series else None,
        direction=series.direction if series else None,
        run=series.run if series else None,
        delivery=place.delivery,
        part=_printable(place.part),
        value=_printable(value),
        previous=_printable(previous),
        line=_printable(_line(incoming, value)),
        reason=_wordings(reason),
        verdict=verdict,
    )
    worksheet.log.append(entry)


def set_aside(
    worksheet: Worksheet, place: LogPlace, incoming: IncomingReading, reason: str | Message
) -> None:
    append_entry(worksheet, "set_aside", place, incoming, reason=reason)


def log_conditions(worksheet: Worksheet, fields: Iterable[Field], *, at_end: bool) -> None:
    for field in fields:
        text = worksheet.fields.get(f"{field.key}:end" if at_end else field.key)
        if not text or field.form != "pair":
            continue
        moment = say("End") if at_end else say("Start")
        label = say("{title} ({details})", title=field.label, details=[field.unit, moment])
        append_entry(worksheet, "condition", LogPlace(), value=text, reason=label)


def operator(worksheet: Worksheet) -> str:
    """Whoever is logged in; or is named as calibrating; or else the computer's user."""
    if worksheet.user_name:
        return worksheet.user_name
    key = "certificate.calibrated_by"
    named = worksheet.fields.get(key) or worksheet.kept.get(key)
    return english(named) if named else computer_user()


def is_repeat(worksheet: Worksheet, receipt: str) -> bool:
    """A page that got no answer sends again. The first time, the receipt is noted."""
    if receipt in worksheet.receipts:
        return True
    if receipt:
        worksheet.receipts = [*worksheet.receipts[1 - _RECEIPTS_KEPT :], receipt]
    return False


def _line(incoming: IncomingReading | None, value: str) -> str:
    if incoming is None:
        return ""
    if incoming.source == "file":
        return incoming.file
    if incoming.source != "balance" and incoming.text.strip() == value:
        return ""
    return incoming.text


def _wordings(reason: str | Message) -> str | dict[str, str]:
    """Our own reasons are kept in each language, since a record holds text and not messages."""
    wording = in_each_language(reason)
    if isinstance(wording, str):
        return _printable(wording)
    return {code: _printable(text) for code, text in wording.items()}


def _printable(text: str) -> str:
    """A record refuses control characters, and the log must take whatever came."""
    signs = text.replace("\xa0", " ").replace("\u3000", " ").strip()[:_LONGEST_TEXT]
    return "".join(sign if sign.isprintable() else sign.encode("unicode_escape").decode() for sign in signs)
