"""How long one delivery takes, from the log. An evaporation blank lasts as long."""

import datetime
import itertools
import statistics

from ...._record.log import LogEntry
from .modes import PAIRS
from .worksheet import Worksheet, WorksheetSeries

_LEEWAY_SECONDS = 15


def cycle_seconds(worksheet: Worksheet, series: WorksheetSeries) -> int:
    """The median, so that a tip change or a pause does not count."""
    times = [_time(entry) for entry in _readings(worksheet, series) if entry.part != "blank"]
    gaps = [(later - earlier).total_seconds() for earlier, later in itertools.pairwise(times)]
    # Between an empty vessel and the filled one.
    gaps = gaps[::2] if worksheet.mode is PAIRS else gaps
    return round(statistics.median(gaps)) if gaps else 0


def is_overdue(worksheet: Worksheet, series: WorksheetSeries) -> bool:
    """A blank that outlasts its cycle overstates the loss, which would help a pipette that delivers too little."""
    cycle = cycle_seconds(worksheet, series)
    return (seconds_since_reading(worksheet) or 0) > cycle + max(cycle / 2, _LEEWAY_SECONDS)


def seconds_since_reading(worksheet: Worksheet) -> float | None:
    entry = last_reading(worksheet)
    if entry is None:
        return None
    return (datetime.datetime.now().astimezone() - _time(entry)).total_seconds()


def last_reading(worksheet: Worksheet) -> LogEntry | None:
    readings = (entry for entry in reversed(worksheet.log) if _is_weight(entry))
    return next(readings, None)


def _is_weight(entry: LogEntry) -> bool:
    return entry.event == "reading" and entry.part in ("", "start", "before", "after", "blank")


def _readings(worksheet: Worksheet, series: WorksheetSeries) -> list[LogEntry]:
    place = (series.stage, series.setting, series.channel, series.direction, series.run)
    return [
        entry
        for entry in worksheet.log
        if _is_weight(entry)
        and (entry.stage, entry.setting, entry.channel, entry.direction, entry.run) == place
    ]


def _time(entry: LogEntry) -> datetime.datetime:
    return datetime.datetime.fromisoformat(entry.time).astimezone()
