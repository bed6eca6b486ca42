"""Settle what each column is: from the user's word, its heading, and its numbers."""

from ...._ground.messages import say
from ...hints import Hints
from ...roles import COLUMN_ROLES, CONDITIONS, KEYS
from ..arrangement import settle_arrangement, settle_heading_settings
from ..sheet_table import SheetTable
from .arithmetic import is_running_total
from .label_columns import settle_labels
from .sample import Sample
from .volume_columns import find_setting_column, settle_nominals, settle_volumes
from .weighed_columns import settle_weighed

_ONE_EACH = (*KEYS, *CONDITIONS, "unit", "evaporation", "exclude", "stable", "unstable", "liquid")


def settle_columns(table: SheetTable, hints: Hints) -> None:
    sample = Sample(table, hints)
    _drop_empty(table)
    settle_labels(table, sample)
    find_setting_column(table, sample)
    settle_weighed(table, sample)
    settle_volumes(table, sample)
    settle_nominals(table, sample)
    _refuse_twins(table)
    settle_heading_settings(table, sample)
    settle_arrangement(table, sample)
    first = table.sources()[0][-1]
    table.totals = [column for column in table.having("derived") if is_running_total(sample, column, first)]
    for column, one in table.columns.items():
        if one.role not in COLUMN_ROLES:
            table.assign(column, "derived" if one.role == "density" else "label")


def _drop_empty(table: SheetTable) -> None:
    for column in table.undecided(*_ONE_EACH):
        if not any(row.at(column) != "" for row in table.body):
            table.assign(column, "ignore")


def _refuse_twins(table: SheetTable) -> None:
    for role in _ONE_EACH:
        twins = table.having(role)
        stated = [column for column in twins if column in table.stated]
        if len(twins) < 2 or (len(twins) == len(table.sources()) and _alternate(table, twins)):
            continue
        if not stated:
            finding = say(
                "{columns} could each be “{role}”",
                columns=list(map(table.name, twins)),
                role=COLUMN_ROLES[role].words,
            )
            raise table.question(finding, twins[-1], "ignore")
        for column in twins:
            if column != stated[0]:
                table.assign(column, "ignore")


def _alternate(table: SheetTable, twins: list[int]) -> bool:
    """Whether each stands with its own readings."""
    starts = [source[0] for source in table.sources()]
    order = [column in twins for column in sorted([*twins, *starts])]
    return all(order[index] != order[index + 1] for index in range(len(order) - 1))
