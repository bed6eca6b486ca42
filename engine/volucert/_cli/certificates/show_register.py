"""Print what the register's commands find."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..._lab.certificates.lookups import CertificateEntry


def print_json(data: object) -> None:
    from ..._api.evaluating.side_by_side import as_json

    print(as_json(data))


def text_table(headings: Sequence[object], rows: Sequence[Sequence[object]]) -> None:
    from ..._ground.messages import say
    from ..terminal.console import line, table

    if rows:
        table(headings, rows, left=range(len(headings)))
    else:
        line(say("None."))


def print_reservations(entries: Iterable["CertificateEntry"]) -> None:
    """What the stars beside the verdicts stand for."""
    from ..._ground.messages import say
    from ..._presentation.issued.register_lists import reservations
    from ..terminal.console import line

    for entry in entries:
        for text in reservations(entry):
            line(say("* {number}: {text}", number=entry.number, text=text))


def report_faults(entries: Iterable["CertificateEntry"]) -> None:
    """On standard error, for output that has no place for them."""
    from ..terminal.console import remark

    for entry in entries:
        if entry.fault:
            remark(entry.fault)
