"""Enter, correct, redo and exclude readings. Each goes through the log, and none loses a value."""

from ...._ground.errors import InputError
from ...._ground.messages import Message, say
from ...._record.log import LogEvent
from .cell_text import cell_quantity, cell_text, is_reading
from .logbook import IncomingReading, LogPlace, append_entry, cell_place, set_aside
from .worksheet import MAX_CELLS, OUT_OF_DATE, Worksheet, WorksheetSeries, same_quantity

NEEDS_REASON = say("this would change a reading; say why, and the first value stays in the log")
SAY_WHY = say("there are readings already, or review has begun; give a reason for this change")
_NOT_A_SLIP = say("the balance sent this reading, so it cannot be a typing error; redo or exclude it")


def enter_reading(
    worksheet: Worksheet, series: WorksheetSeries, cell: int, incoming: IncomingReading
) -> None:
    """Into a cell that holds no reading. Text that is no reading stays there, to be seen and replaced."""
    if series.fixed or cell >= MAX_CELLS:
        raise InputError(OUT_OF_DATE)
    if is_reading(series.reading(cell)):
        raise InputError(NEEDS_REASON)
    text = cell_text(incoming)
    series.write(cell, text)
    if not text:
        return
    place = cell_place(worksheet, series, cell)
    try:
        cell_quantity(text)
    except InputError as error:
        set_aside(worksheet, place, incoming, error.problems[0].message)
        return
    worksheet.latest_cell, worksheet.tared = (series.id, cell), False
    append_entry(worksheet, "reading", place, incoming, value=text)


def correct_reading(
    worksheet: Worksheet, series: WorksheetSeries, cell: int, incoming: IncomingReading, reason: str
) -> None:
    """A typing slip: the delivery stays, with another value, or with none."""
    check_reason(reason)
    if series.fixed:
        raise InputError(OUT_OF_DATE)
    if came_from_balance(worksheet, series, cell):
        raise InputError(_NOT_A_SLIP)
    text, previous = cell_text(incoming), series.reading(cell)
    if text:
        cell_quantity(text)
    place = cell_place(worksheet, series, cell)
    # The reason for excluding it was about the old value.
    if place.delivery in series.excluded:
        restore_delivery(worksheet, series, worksheet.mode.delivery_of(cell), reason)
    series.write(cell, text)
    append_entry(worksheet, "corrected", place, incoming, value=text, previous=previous, reason=reason)


def exclude_delivery(
    worksheet: Worksheet, series: WorksheetSeries, delivery: int, reason: str, *, redo: bool = False
) -> None:
    """With `redo`, one more delivery is due. Either way this one stays in the record, as excluded."""
    check_reason(reason)
    cell = delivery - 1 if series.fixed else worksheet.mode.last_cell_of(delivery)
    if delivery < 1 or not series.reading(cell):
        raise InputError(say("this delivery has no reading yet"))
    if delivery in series.excluded:
        raise InputError(say("this delivery is excluded already"))
    series.excluded[delivery] = reason.strip()
    if redo and not series.fixed:
        series.redone.append(delivery)
        series.closed = False
    event: LogEvent = "redone" if delivery in series.redone else "excluded"
    append_entry(worksheet, event, LogPlace(series, delivery), previous=series.reading(cell), reason=reason)


def restore_delivery(worksheet: Worksheet, series: WorksheetSeries, delivery: int, reason: str) -> None:
    require_reason(reason)
    if series.excluded.pop(delivery, None) is None:
        return
    series.redone = [number for number in series.redone if number != delivery]
    append_entry(worksheet, "restored", LogPlace(series, delivery), reason=reason)


def remove_blank(worksheet: Worksheet, series: WorksheetSeries, reason: str | Message) -> None:
    check_reason(str(reason))
    place = LogPlace(series, part="blank")
    append_entry(worksheet, "removed", place, previous="; ".join(series.blank), reason=reason)
    series.blank = []


def require_reason(reason: str) -> None:
    """For a change to something other than a reading. The page answers SAY_WHY by asking."""
    if not reason.strip():
        raise InputError(SAY_WHY)
    check_reason(reason)


def check_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(NEEDS_REASON)
    # A balance that types its lines types them wherever the cursor is.
    if is_reading(reason) and not _has_words(reason):
        raise InputError(say("this is a reading, not a reason; say why in words"))


def _has_words(text: str) -> bool:
    """As in "2 drops", which also reads as a quantity."""
    return cell_quantity(text).unit not in ("", "mg", "g", "kg", "µg")


def came_from_balance(worksheet: Worksheet, series: WorksheetSeries, cell: int) -> bool:
    place = cell_place(worksheet, series, cell)
    wanted = (series.stage, series.channel, place.delivery, place.part)
    for entry in worksheet.log:
        if entry.source != "balance" or entry.event != "reading":
            continue
        if (entry.stage, entry.channel, entry.delivery, entry.part) != wanted:
            continue
        if same_quantity(entry.value, series.reading(cell)):
            return True
    return False
