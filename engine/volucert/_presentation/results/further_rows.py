"""The tables of further results and of summaries, as cells."""

from dataclasses import dataclass

from ..._evaluation.result import Evaluation
from ..._evaluation.result_types import FurtherRow, FurtherTable
from ..._ground.messages import Message, say
from ..wording import verdict_label
from .result_cells import REPEATED_MARK, is_repeated
from .result_tables import DASH


@dataclass(frozen=True)
class PrintedTable:
    id: str
    title: Message
    is_summary: bool
    headings: list[object]
    rows: list[tuple[object, ...]]
    outside: list[bool]


def further_rows(result: Evaluation) -> list[PrintedTable]:
    return [_printed(result, table) for table in result.further]


def _printed(result: Evaluation, table: FurtherTable) -> PrintedTable:
    headings: list[object] = [say("Series")]
    columns: list[list[object]] = [[_label(result, row) for row in table.rows]]
    for column in table.columns:
        if any(column.id in row.reported for row in table.rows):
            with_its_unit = say("{title} ({details})", title=column.title, details=column.unit)
            headings.append(with_its_unit if column.unit else column.title)
            columns.append([row.reported.get(column.id, DASH) for row in table.rows])
    if any(row.verdict != "not_assessed" for row in table.rows):
        headings.append(say("Verdict"))
        columns.append([verdict_label(result, row.verdict) for row in table.rows])
    title = say("{title} ({details})", title=table.title, details=table.clause)
    outside = [row.verdict not in ("pass", "not_assessed") for row in table.rows]
    rows = list(zip(*columns, strict=True))
    return PrintedTable(table.id, title, table.sort == "summary", headings, rows, outside)


def _label(result: Evaluation, row: FurtherRow) -> object:
    if not all(is_repeated(result, index) for index in row.series):
        return row.label
    return Message(f"{REPEATED_MARK}\xa0{{label}}", {"label": row.label})
