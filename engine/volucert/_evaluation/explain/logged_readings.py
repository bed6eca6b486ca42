"""What a record's log shows that its series do not: series that were removed, and readings that differ."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._ground.quantities import parse_quantity
from ..._ground.validation import validated
from ..._record import Record, Series
from ..._record.log import LogEntry
from .. import term_labels
from ..result_types import FAILED, Qualification, Verdict
from .sentences import all_of, some_of

_MOST_JUDGED = 100
_OF_A_DELIVERY = ("", "start", "before", "after")


@dataclass(frozen=True)
class _Removed:
    entry: LogEntry
    readings: list[str]


def removed_readings(record: Record, verdict_of: Callable[[Series], Verdict | None]) -> Qualification | None:
    """Where the log has no verdict, `verdict_of` judges the series as if it were the record's only one."""
    removed = list(_removed(record))
    if not removed:
        return None
    by_outcome: dict[str, list[object]] = {"failed": [], "not_failed": [], "unknown": []}
    for count, one in enumerate(removed):
        series = _as_series(record, one) if count < _MOST_JUDGED else None
        verdict = one.entry.verdict or (verdict_of(series) if series else None)
        by_outcome[_outcome(verdict)].append(_label(record, one.entry))
    outcomes = {
        "failed": say("had failed"),
        "not_failed": say("had not failed"),
        "unknown": say("could not be judged"),
    }
    parts = [
        say("{label}: {value}", label=outcomes[name], value=some_of(labels))
        for name, labels in by_outcome.items()
        if labels
    ]
    reasons = {str(one.entry.reason): one.entry.reason or "–" for one in removed[:_MOST_JUDGED]}
    message = say(
        "Series with readings were removed ({series}). Reason: {reasons}",
        series=all_of(parts),
        reasons=some_of(list(reasons.values())),
    )
    return Qualification("readings_removed", message)


def _outcome(verdict: str | None) -> str:
    if verdict in (None, "not_assessed"):
        return "unknown"
    return "failed" if verdict in FAILED else "not_failed"


def _removed(record: Record) -> Iterator[_Removed]:
    emptied: dict[tuple[object, ...], _Removed] = {}
    for entry in record.log:
        place = (entry.stage, entry.setting, entry.channel, entry.direction, entry.run)
        if entry.event == "removed" and not entry.part:
            yield _Removed(entry, [text for text in re.split(r"\s*;\s*", entry.previous) if text])
        elif entry.event == "corrected" and not entry.value:
            emptied.setdefault(place, _Removed(entry, [])).readings.append(entry.previous)
    # A series that was emptied cell by cell is removed no less.
    yield from (
        one
        for one in emptied.values()
        if not any(_is_at(record, series, one.entry) for series in record.series)
    )


def _is_at(record: Record, series: Series, entry: LogEntry) -> bool:
    if (series.stage, series.channel, series.direction, series.run) != (
        entry.stage,
        entry.channel or 1,
        entry.direction,
        entry.run,
    ):
        return False
    try:
        logged, own = parse_quantity(entry.setting), series.setting or record.instrument.nominal
        return logged.to(own.unit or logged.unit) == float(own.number)
    except InputError:
        return False


def _as_series(record: Record, removed: _Removed) -> Series | None:
    """In the unit and the mode of the others, which a worksheet's series share."""
    if not record.series:
        return None
    like, entry = record.series[0], removed.entry
    keys: dict[str, object] = {
        "unit": like.unit,
        "stage": entry.stage or "as_found",
        "channel": entry.channel or 1,
    }
    keys.update({"setting": entry.setting or None, "direction": entry.direction})
    try:
        readings = [parse_quantity(text).to(like.unit) for text in removed.readings]
        if like.before:
            keys.update(before=readings[:-1:2], after=readings[1::2])
        else:
            keys.update(mode=like.mode, readings=readings)
        return validated(Series, {key: value for key, value in keys.items() if value is not None})
    except InputError:
        return None


def _label(record: Record, entry: LogEntry) -> object:
    details = [term_labels.STAGES_IN_A_SENTENCE[entry.stage or "as_found"]]
    if record.instrument.channels > 1:
        details.append(say("channel {number}", number=entry.channel))
    if entry.run:
        details.append(say("run {number}", number=entry.run))
    return Message("{setting} {details}", {"setting": entry.setting, "details": details})


def differences_from_log(record: Record, labels: Sequence[object]) -> Qualification | None:
    """Only where the log is long enough to hold every reading: an earlier release kept none."""
    logged: dict[tuple[object, ...], list[str]] = {}
    for entry in record.log:
        if entry.event in ("reading", "corrected") and entry.value and entry.part in _OF_A_DELIVERY:
            logged.setdefault((entry.stage, entry.channel or 1), []).append(entry.value)
    cell_counts: Counter[tuple[str, int]] = Counter()
    for series in record.series:
        cell_counts[series.stage, series.channel] += len(_cells(series))
    differing = []
    for series, label in zip(record.series, labels, strict=True):
        place = series.stage, series.channel
        texts = logged.get(place, [])
        if texts and len(texts) >= cell_counts[place] and not _are_among(series, texts):
            differing.append(label)
    if not differing:
        return None
    message = say("A reading is not the one that the log recorded: {series}.", series=some_of(differing))
    return Qualification("differs_from_log", message)


def _cells(series: Series) -> list[float]:
    return [*(series.readings or ()), *(series.before or ()), *(series.after or ())]


def _are_among(series: Series, texts: list[str]) -> bool:
    values = set()
    for text in texts:
        try:
            values.add(f"{parse_quantity(text).to(series.unit):.11g}")
        except InputError:
            continue
    return all(f"{reading:.11g}" in values for reading in _cells(series))
