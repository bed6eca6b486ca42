"""The raw record's content: every reading, factor and value."""

import itertools
from collections.abc import Iterator
from typing import Any

from ..._evaluation import Evaluation
from ..._evaluation.calibration.equipment_corrections import READING, CorrectionTable
from ..._evaluation.result_types import SeriesResult
from ..._ground.errors import InputError
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import Quantity, size_of, with_unit
from ..._ground.rounding import as_read, brief, figure, to_place
from ..._presentation.readings.file_accounts import account_sections
from ..._presentation.readings.reading_log import log_table
from ..._presentation.results import particulars
from ..._presentation.results.decimals import decimals_of
from ..._presentation.results.result_cells import is_repeated, printed_figures, series_columns
from ..._presentation.results.result_tables import DASH, label, unit_word
from ..._presentation.wording import labelled
from ..._record import Series
from ..._record.series import net_readings

MAX_DELIVERIES = 5000
_PER_SERIES = ("mean", "error_percent", "cv_percent", "sd")
_Cells = dict[str, object]


def raw_content(result: Evaluation) -> dict[str, Any]:
    if sum(len(series.deliveries) for series in result.series) > MAX_DELIVERIES:
        raise InputError(
            say("a raw record holds at most {limit} readings; split the record", limit=MAX_DELIVERIES),
            "series",
        )
    standard = result.standard
    figures = printed_figures(result)
    rows = [_rows(result, index, figures[index]) for index in range(len(result.series))]
    filled = {name for own in rows for row in own for name, cell in row.items() if cell}
    kinds = {(series.stage, series.direction, series.attempt, series.run) for series in result.record.series}
    return {
        "columns": [
            (name, title, unit) for name, (title, unit) in _headings(result).items() if name in filled
        ],
        "blocks": [
            {"label": series.label, "rows": rows[index], "notes": _notes(result, index, figures[index])}
            for index, series in enumerate(result.series)
        ],
        "labelled": result.record.instrument.channels > 1 or len(kinds) > 1,
        "results_title": label(result, "results"),
        "items": [(name, standard.attributes[name].title) for name in standard.certificate.raw_items],
        "equipment": _equipment(result),
        "conditions": particulars.condition_rows(result, as_recorded_too=True),
        "corrections": [_corrections(result, table) for table in result.corrections.values()],
        "file_accounts": account_sections(result.record),
        "log": log_table(result.record.log),
    }


def _equipment(result: Evaluation) -> list[tuple[object, ...]]:
    """As on the certificate, with each one's range."""
    ranges = [equipment.range or DASH for _, equipment, _ in particulars.used_equipment(result)]
    rows = particulars.equipment_rows(result)
    return [(*row[:3], span, *row[3:]) for row, span in zip(rows, ranges, strict=True)]


def _corrections(result: Evaluation, table: CorrectionTable) -> object:
    points = [
        Message(
            "{at}: {correction}",
            {"at": with_unit(brief(at, 9), table.unit), "correction": brief(correction, 9)},
        )
        for at, correction in zip(table.at, table.corrections, strict=True)
    ]
    declared = result.standard.equipment[table.role]
    return say(
        "Corrections added for {equipment}, in {unit}: {points}.",
        equipment=declared.title,
        unit=declared.unit,
        points=points,
    )


def _reading_unit(result: Evaluation) -> str:
    return result.standard.certificate.raw_reading_unit or result.record.series[0].unit


def _headings(result: Evaluation) -> dict[str, tuple[object, object]]:
    """Each column that the record may have, with its title and unit."""
    if not result.series:
        return {}
    standard, first, unit = result.standard, result.series[0], _reading_unit(result)
    factor = standard.formulas.get(standard.measurement.factor or "")
    temperature = standard.conditions.get("water_temperature")
    headings: dict[str, tuple[object, object]] = {
        "number": (say("No."), ""),
        "setting": (label(result, "setting"), unit_word(first.setting_unit)),
    }
    if temperature:
        headings["temperature"] = (temperature.title, "°C")
    for name, observation in standard.observations.items():
        headings[f"observed_{name}"] = (observation.title, observation.unit)
    headings["before"] = (say("Before"), unit)
    headings["after"] = (say("After"), unit)
    headings["reading"] = (label(result, "reading"), unit)
    headings["corrected"] = (say("Corrected"), unit)
    if factor:
        headings["factor"] = (factor.title, factor.unit)
    headings["value"] = (label(result, "value"), first.unit)
    headings["mean"] = (say("Mean value"), first.unit)
    if first.error is None:
        headings["sd"] = ("s", first.unit)
    else:
        headings["error_percent"] = (label(result, "error_percent"), "%")
        headings["cv_percent"] = (label(result, "cv_percent"), "%")
    headings["expanded"] = (label(result, "expanded"), first.unit)
    return headings


def _rows(result: Evaluation, index: int, figures: dict[str, Figure]) -> list[_Cells]:
    given, series = result.record.series[index], result.series[index]
    columns = _delivery_columns(given, series, _reading_unit(result))
    if table := result.corrections.get(READING):
        columns["corrected"] = _corrected(given, table, columns["reading"], _reading_unit(result))
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    rows[0].update({name: figures.get(name) for name in _PER_SERIES}, setting=brief(series.setting, 9))
    if series.uncertainty:
        rows[0]["expanded"] = say("{value} (k = {k})", value=figures["expanded"], k=figures["k"])
    return rows


def _delivery_columns(given: Series, series: SeriesResult, unit: str) -> dict[str, list[Any]]:
    deliveries = series.deliveries
    scale = size_of(given.unit) / size_of(unit)
    place = -decimals_of(series.reported["mean"]) - 1
    numbers = [
        f"{number}*" if number in series.excluded else str(number) for number in range(1, len(deliveries) + 1)
    ]
    columns: dict[str, list[Any]] = {
        "number": [say("mean")] if given.summary else numbers,
        "reading": as_read([delivery.reading for delivery in deliveries], scale),
        "factor": [delivery.factor and figure(to_place(delivery.factor, -6)) for delivery in deliveries],
        "value": [figure(to_place(delivery.value, place)) for delivery in deliveries],
    }
    temperatures = [
        round(one.water_temperature, 3) for one in deliveries if one.water_temperature is not None
    ]
    if temperatures:
        columns["temperature"] = [one if "." in one else Figure(f"{one}.0") for one in as_read(temperatures)]
    for name in deliveries[0].observations:
        columns[f"observed_{name}"] = as_read(float(brief(one.observations[name], 12)) for one in deliveries)
    running = as_read([reading for pair in _pairs(given) for reading in pair], scale)
    if running:
        columns["before"], columns["after"] = running[::2], running[1::2]
    return columns


def _corrected(given: Series, table: CorrectionTable, shown: list[Figure], unit: str) -> list[Figure]:
    readings = net_readings(given)
    values = (
        table.corrected(reading * float(size_of(given.unit))) / float(size_of(unit)) for reading in readings
    )
    return [figure(to_place(value, -decimals_of(shown[0]) - 1)) for value in values]


def _as_recorded(result: Evaluation, given: Series) -> Iterator[object]:
    """The table has these with their corrections."""
    own = {"water_temperature": given.water_temperatures, **given.observations}
    for name, values in own.items():
        if values and name in result.corrections:
            title = say(
                "{title} ({details})",
                title=result.standard.declared[name].title,
                details=particulars.AS_RECORDED,
            )
            yield labelled(title, [str(values)] if isinstance(values, Quantity) else list(map(str, values)))


def _pairs(given: Series) -> list[tuple[float, float]]:
    if given.mode != "net" and given.readings:
        return list(itertools.pairwise(given.readings))
    return list(zip(given.before or (), given.after or (), strict=True))


def _notes(result: Evaluation, index: int, figures: dict[str, Figure]) -> list[object]:
    given, series = result.record.series[index], result.series[index]
    notes: list[object] = [
        labelled(column.title, with_unit(figures[column.id], column.unit))
        for column in series_columns(result)
        if column.id in figures
    ]
    notes += _as_recorded(result, given)
    for number, reason in series.excluded.items():
        notes.append(say("* No. {number} is excluded: {reason}", number=number, reason=reason))
    for number in series.outliers:
        notes.append(say("No. {number} is an outlier by Grubbs' test, and is kept.", number=number))
    if given.summary:
        spread = with_unit(brief(given.summary.sd or 0, 9), given.unit)
        notes.append(
            say("Recorded as a summary of {count} readings, with s = {sd}.", count=given.summary.n, sd=spread)
        )
    if series.evaporation is not None:
        notes.append(_evaporation(result, series.evaporation))
    if given.blank:
        notes.append(
            say("Evaporation blank, in {unit}: {readings}.", unit=given.unit, readings=as_read(given.blank))
        )
    if is_repeated(result, index):
        notes.append(say("{mark} Measured again; the later result counts.", mark=""))
    return notes


def _evaporation(result: Evaluation, evaporation: float) -> object:
    loss = with_unit(brief(abs(evaporation)), result.standard.measurement.reading_unit)
    if evaporation < 0:
        return say("Evaporation taken off each reading: {loss}.", loss=loss)
    return say("Evaporation added to each reading: {loss}.", loss=loss)
