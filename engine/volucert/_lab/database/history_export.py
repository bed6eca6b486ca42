"""The history as a workbook, for an auditor."""

from itertools import islice

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._ground.language import Language
from ..._ground.messages import say
from ..._presentation.issued.history import HISTORY_HEADINGS, history_rows
from ..lists.list_writing import WorkbookSheet, workbook_of
from .history import HistoryFilter, find_entries

MOST_ROWS = 500_000


def history_workbook(register: DatabaseAddress, wanted: HistoryFilter, t: Language) -> bytes:
    """Oldest first, with a row for each change and the hash of its entry."""
    entries = list(islice(find_entries(register, wanted), MOST_ROWS + 1))
    rows = [
        [row[0], *map(t, row[1:]), entry.hash] for entry in reversed(entries) for row in history_rows(entry)
    ]
    if len(rows) > MOST_ROWS:
        raise InputError(say("more than {count} rows; choose a shorter period", count=MOST_ROWS))
    return workbook_of(
        [WorkbookSheet(t(say("Change history")), [*map(t, HISTORY_HEADINGS), "SHA-256"], rows)]
    )
