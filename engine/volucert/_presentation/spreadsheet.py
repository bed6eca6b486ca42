"""Results as CSV or xlsx, a row per series. Text stays text."""

import csv
import datetime
import io
from collections.abc import Iterable, Iterator
from typing import Any

from .._evaluation import Evaluation
from .._evaluation.result_types import SeriesResult
from .._ground.files import readable
from .._ground.messages import english

_OF_SERIES = (
    "stage",
    "channel",
    "direction",
    "setting",
    "setting_unit",
    "unit",
    "n",
    "mean",
    "error",
    "error_percent",
    "sd",
    "cv_percent",
)
HEADINGS = (
    "record", "standard", "date", "serial", "asset", "model", *_OF_SERIES, "systematic_limit", "random_limit",
    "expanded", "k", "conformance_probability", "series_verdict", "verdict", "as_found_verdict", "qualifications",
)  # fmt: skip


def series_rows(result: Evaluation) -> Iterator[tuple[Any, ...]]:
    """A record with no readings has one row, for its verdict."""
    record, instrument = result.record, result.record.instrument
    date = record.date and record.date.isoformat()
    identity = (
        readable(record.file),
        result.standard.id,
        date,
        instrument.serial,
        instrument.asset,
        instrument.model,
    )
    qualifications = " ".join(english(one.message) for one in result.qualifications).replace("\xa0", " ")
    outcome = (result.verdict, result.stage_verdicts.get("as_found"), qualifications)
    for series in result.series:
        yield (*identity, *_figures(series), *outcome)
    if not result.series:
        yield (*identity, *[None] * (len(HEADINGS) - len(identity) - len(outcome)), *outcome)


def _figures(series: SeriesResult) -> tuple[Any, ...]:
    budget = series.uncertainty
    return (
        *(getattr(series, name) for name in _OF_SERIES),
        series.limits["systematic"],
        series.limits["random"],
        budget and budget.expanded,
        budget and budget.k,
        series.conformance_probability,
        series.verdict,
    )


def as_csv(rows: Iterable[tuple[Any, ...]]) -> bytes:
    text = io.StringIO()
    # A leading apostrophe keeps a spreadsheet from running the cell as a formula.
    csv.writer(text).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")) else cell
            for cell in row
        ]
        for row in (HEADINGS, *rows)
    )
    return text.getvalue().encode("utf-8-sig")  # the mark tells Excel the encoding


def new_workbook(stream: io.BytesIO) -> Any:
    import xlsxwriter

    workbook = xlsxwriter.Workbook(stream, {"in_memory": True})
    workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same input gives the same bytes
    return workbook


def as_xlsx(rows: Iterable[tuple[Any, ...]]) -> bytes:
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        sheet = workbook.add_worksheet("Results")
        for number, row in enumerate((HEADINGS, *rows)):
            for column, cell in enumerate(row):
                if cell not in (None, ""):
                    (sheet.write_string if isinstance(cell, str) else sheet.write_number)(
                        number, column, cell
                    )
        sheet.set_row(0, None, workbook.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return stream.getvalue()
