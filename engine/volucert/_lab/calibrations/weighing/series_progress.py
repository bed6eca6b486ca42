"""Judge each series of a worksheet by itself, so that a reading costs the same however many series there are."""

import json
from dataclasses import dataclass
from typing import Any

from ...._evaluation import adapted, evaluate
from ...._evaluation.result_types import SeriesResult
from ...._ground.errors import InputError, Problem
from ...._ground.messages import Text
from ...._record import Lab, parse_record
from ..worksheet.form_sections import WorksheetForm
from ..worksheet.observed_values import is_yet_to_come
from ..worksheet.to_record import at_inputs, record_keys, series_data
from ..worksheet.worksheet import Worksheet, WorksheetSeries

_MOST_REMEMBERED = 2000


@dataclass(frozen=True)
class SeriesProgress:
    """It has no part in a verdict: that is reached on the whole record."""

    result: SeriesResult | None = None
    problems: tuple[Problem, ...] = ()


# Each answer holds its lab, so that the lab's id is not given to another.
_remembered: dict[tuple[object, ...], tuple[Lab, SeriesProgress]] = {}


def series_progress(
    worksheet: Worksheet, form: WorksheetForm, wanted: list[WorksheetSeries]
) -> dict[str, SeriesProgress]:
    """By the series' ids."""
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    shared = json.dumps(
        [
            worksheet.fields,
            worksheet.kept,
            repr(worksheet.equipment),
            worksheet.stages_apart,
            form.standard.sha256,
            id(form.lab),
        ]
    )
    found = {}
    for series in wanted:
        blanks = [channel.blank for channel in worksheet.same_setting(series)]
        key = (shared, series.model_dump_json(), str(blanks))
        known = _remembered.get(key) or (form.lab, _judged(worksheet, form, series))
        _remembered[key] = known
        found[series.id] = known[1]
    return found


def _judged(worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries) -> SeriesProgress:
    try:
        data = series_data(worksheet, form, series)
        return SeriesProgress(_results(worksheet, form, [data])[0] if data else None)
    except InputError as error:
        # Where a line is fitted, one point alone may be refused though the whole is sound.
        problems = [] if form.standard.fit else at_inputs(error, worksheet, [series]).problems
        return SeriesProgress(problems=tuple(one for one in problems if not is_yet_to_come(one)))


def likely_causes(
    worksheet: Worksheet, form: WorksheetForm, failed: list[WorksheetSeries]
) -> tuple[Text, ...]:
    """For the last of these. The others tell one weak channel or setting from a fault of the whole."""
    last = failed[-1]
    related = [
        series for series in failed if series.channel == last.channel or series.setting == last.setting
    ]
    try:
        listed = [series_data(worksheet, form, series) for series in related]
        return _results(worksheet, form, [data for data in listed if data])[-1].causes
    except InputError:
        return ()


def _results(
    worksheet: Worksheet, form: WorksheetForm, listed: list[dict[str, Any]]
) -> tuple[SeriesResult, ...]:
    keys = {**record_keys(worksheet, form), "series": listed}
    keys.pop("accounts", None)
    return evaluate(adapted(parse_record(keys), None, form.standard), form.standard).series
