"""Print what the register's commands find."""

import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._api.lookups import Entry


def print_json(data: object) -> None:
    print(json.dumps(data, ensure_ascii=False, indent=1, allow_nan=False))


def text_table(headings: Sequence[object], rows: Sequence[Sequence[object]]) -> None:
    from .._messages import say
    from .console import line, table

    if rows:
        table(headings, rows, left=range(len(headings)))
    else:
        line(say("None."))


def print_reservations(entries: Iterable["Entry"]) -> None:
    """What the stars beside the verdicts stand for."""
    from .._messages import say
    from .._presentation.register_lists import reservations
    from .console import line

    for entry in entries:
        for text in reservations(entry):
            line(say("* {number}: {text}", number=entry.number, text=text))


def report_faults(entries: Iterable["Entry"]) -> None:
    """On standard error, for output that has no place for them."""
    from .console import remark

    for entry in entries:
        if entry.fault:
            remark(entry.fault)
