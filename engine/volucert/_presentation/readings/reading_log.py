"""A record's log as a table: what was read, when, by whom, and what became of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..._evaluation import term_labels
from ..._ground.messages import say
from ..._record.log import LogEntry

EVENTS = {
    "reading": say("Reading"),
    "set_aside": say("Not used"),
    "corrected": say("Typing slip corrected"),
    "redone": say("Excluded, and redone"),
    "excluded": say("Excluded"),
    "restored": say("No longer excluded"),
    "removed": say("Removed"),
    "changed": say("Changed"),
    "condition": say("Conditions"),
}
SOURCES = {
    "typed": say("typed"),
    "pasted": say("pasted"),
    "api": say("sent by a program"),
    "file": say("from a file"),
    "balance": say("from the balance"),
}
PARTS = {
    "start": say("starting reading"),
    "before": say("empty vessel"),
    "after": say("filled vessel"),
    "blank": say("Evaporation blank"),
    "evaporation": say("Evaporation"),
    "setting": say("Setting"),
    "unit": say("Unit of the readings"),
    "mode": say("How they are taken"),
}


@dataclass(frozen=True)
class LogTable:
    headings: list[object]
    rows: list[list[object]]


def log_table(log: Sequence[LogEntry], last: int | None = None) -> LogTable:
    """Entries are numbered from the first, also where only the `last` few are shown."""
    by_channel = any(entry.channel not in (None, 1) for entry in log)
    by_stage = any(entry.stage == "as_left" for entry in log)
    skipped = max(len(log) - last, 0) if last else 0
    headings: list[object] = [
        say("No."),
        say("Time"),
        say("By"),
        say("Delivery"),
        say("Entry"),
        say("Value"),
        say("As received, and reason"),
    ]
    rows = [
        [
            number,
            re.sub(r"\.\d+", "", entry.time).replace("T", " "),
            say("{title} ({details})", title=entry.by, details=say("imported"))
            if entry.imported
            else entry.by,
            _place(entry, by_channel=by_channel, by_stage=by_stage),
            _event(entry),
            _value(entry),
            entry_remark(entry),
        ]
        for number, entry in enumerate(log[skipped:], skipped + 1)
    ]
    return LogTable(headings, rows)


def entry_label(entry: LogEntry) -> object:
    """What happened, and where, for an entry that stands alone."""
    place = _place(entry, by_channel=entry.channel != 1, by_stage=True)
    return say("{label}: {value}", label=_event(entry), value=place) if place else _event(entry)


def _place(entry: LogEntry, *, by_channel: bool, by_stage: bool) -> list[object]:
    parts = [
        by_stage and entry.stage and term_labels.STAGES[entry.stage],
        entry.setting,
        by_channel and entry.channel and say("channel {number}", number=entry.channel),
        entry.direction,
        entry.run and say("run {number}", number=entry.run),
        entry.delivery and say("no. {number}", number=entry.delivery),
        PARTS.get(entry.part, entry.part),
    ]
    return [part for part in parts if part]


def _event(entry: LogEntry) -> object:
    if entry.source is None:
        return EVENTS[entry.event]
    return say("{title} ({details})", title=EVENTS[entry.event], details=SOURCES[entry.source])


def _value(entry: LogEntry) -> str:
    if entry.event in ("corrected", "changed"):
        return f"{entry.previous or '–'} → {entry.value or '–'}"
    return entry.value or entry.previous


def entry_remark(entry: LogEntry) -> object:
    if entry.line and entry.reason:
        return say("{label}: {value}", label=entry.line, value=entry.reason)
    return entry.line or entry.reason
