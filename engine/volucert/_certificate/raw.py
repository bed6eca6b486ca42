"""The raw record's content: every reading, factor and value."""

import itertools
from typing import Any

from .._errors import InputError
from .._evaluation import Result
from .._evaluation.result_types import SeriesResult
from .._messages import Figure, say
from .._presentation import particulars
from .._presentation.tables import DASH, label, unit_word
from .._quantities import size_of, with_unit
from .._record import Series
from .._rounding import as_read, brief, figure, to_place

MAX_DELIVERIES = 5000


def raw_context(result: Result) -> dict[str, Any]:
    if sum(len(series.deliveries) for series in result.series) > MAX_DELIVERIES:
        raise InputError(
            say("a raw record holds at most {limit} readings; split the record", limit=MAX_DELIVERIES),
            "series",
        )
    standard, first = result.standard, result.series[0]
    unit = standard.certificate.raw_reading_unit or result.record.series[0].unit
    factor = standard.formulas.get(standard.measurement.factor or "")
    temperature = standard.conditions.get("water_temperature")
    headings: dict[str, tuple[object, object]] = {
        "number": (say("No."), ""),
        "setting": (label(result, "setting"), unit_word(first.setting_unit)),
        "temperature": (temperature and temperature.title, "°C"),
        "before": (say("Before"), unit),
        "after": (say("After"), unit),
        "reading": (label(result, "reading"), unit),
        "factor": (factor and factor.title, factor and factor.unit),
        "value": (label(result, "value"), first.unit),
        "mean": (say("Mean value"), first.unit),
        "error_percent": (label(result, "error_percent"), "%"),
        "cv_percent": (label(result, "cv_percent"), "%") if first.error is not None else (None, ""),
        "sd": ("s", first.unit) if first.error is None else (None, ""),
        "expanded": (label(result, "expanded"), first.unit),
    }
    blocks = [
        _rows(given, series, unit) for given, series in zip(result.record.series, result.series, strict=True)
    ]
    columns = [
        name
        for name, (title, _) in headings.items()
        if title and any(row.get(name) for rows in blocks for row in rows)
    ]
    return {
        "columns": [(name, *headings[name]) for name in columns],
        "blocks": [
            {"label": series.label, "rows": rows, "notes": _notes(result, given, series)}
            for given, series, rows in zip(result.record.series, result.series, blocks, strict=True)
        ],
        "labelled": result.record.instrument.channels > 1
        or len({(series.stage, series.direction) for series in result.series}) > 1,
        "results_title": label(result, "results"),
        "items": [(name, standard.attributes[name].title) for name in standard.certificate.raw_items],
        "equipment": [
            (
                name,
                one.model or DASH,
                one.serial or DASH,
                one.range or DASH,
                particulars.accuracy(one, own),
                one.certificate or DASH,
                one.valid_until.isoformat() if one.valid_until else DASH,
            )
            for name, one, own in particulars.used_equipment(result)
        ],
    }


def _rows(given: Series, series: SeriesResult, unit: str) -> list[dict[str, object]]:
    pairs = (
        list(itertools.pairwise(given.readings or ()))
        if given.mode != "net" and given.readings
        else list(zip(given.before or (), given.after or (), strict=True))
    )
    scale = size_of(given.unit) / size_of(unit)
    readings = as_read([delivery.reading for delivery in series.deliveries], scale)
    running = as_read([reading for pair in pairs for reading in pair], scale)
    place = -len(series.reported["mean"].partition(".")[2]) - 1
    rows: list[dict[str, object]] = [
        {
            "number": say("mean")
            if given.summary
            else f"{index + 1}{'*' if index + 1 in series.excluded else ''}",
            "temperature": None
            if delivery.water_temperature is None
            else Figure(repr(round(delivery.water_temperature, 3))),
            "before": running[2 * index] if pairs else None,
            "after": running[2 * index + 1] if pairs else None,
            "reading": readings[index],
            "factor": delivery.factor and figure(to_place(delivery.factor, -6)),
            "value": figure(to_place(delivery.value, place)),
        }
        for index, delivery in enumerate(series.deliveries)
    ]
    rows[0] |= {name: series.reported.get(name) for name in ("mean", "error_percent", "cv_percent", "sd")} | {
        "setting": brief(series.setting, 9)
    }
    if series.uncertainty:
        rows[0]["expanded"] = say(
            "{value} (k = {k})", value=series.reported["expanded"], k=series.reported["k"]
        )
    return rows


def _notes(result: Result, given: Series, series: SeriesResult) -> list[object]:
    notes: list[object] = [
        say("* No. {number} is excluded: {reason}", number=number, reason=reason)
        for number, reason in series.excluded.items()
    ]
    notes += [
        say("No. {number} stands apart (Grubbs' test), and is kept.", number=number)
        for number in series.outliers
    ]
    if given.summary:
        notes.append(
            say(
                "Recorded as a summary of {count} readings, with s = {sd}.",
                count=given.summary.n,
                sd=with_unit(brief(given.summary.sd or 0, 9), given.unit),
            )
        )
    if series.evaporation is not None:
        notes.append(
            say(
                "Evaporation added to each reading: {loss}.",
                loss=with_unit(brief(series.evaporation), result.standard.measurement.reading_unit),
            )
        )
    if given.blank:
        notes.append(
            say(
                "Evaporation blank, in {unit}: {readings}.",
                unit=given.unit,
                readings=as_read(given.blank),
            )
        )
    return notes
