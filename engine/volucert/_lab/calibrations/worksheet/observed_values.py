"""What a standard asks for besides the readings: a value for a series, or one for each delivery."""

from collections.abc import Mapping
from typing import Any

from ...._ground.errors import InputError, Problem, Problems
from ...._ground.messages import say
from .form_sections import WorksheetForm
from .worksheet import MAX_CELLS, OUT_OF_DATE, Worksheet, WorksheetSeries

PREFIX = "observations."
LACKING = say("missing; add it")


def value_name(series: WorksheetSeries, key: str, delivery: int | None = None) -> str:
    """Of its input. `key` is the field's, such as observations.outflow_time."""
    return f"series.{series.id}.{key}" + (f".{delivery}" if delivery else "")


def parse_part(part: str) -> tuple[str, int | None]:
    """The key and the delivery, from the end of an input's name."""
    key, _, number = part.rpartition(".")
    if not number.isdecimal():
        return part, None
    if not 0 < int(number[:9]) <= MAX_CELLS:
        raise InputError(OUT_OF_DATE)
    return key, int(number)


def value_of(series: WorksheetSeries, key: str, delivery: int | None = None) -> str:
    if delivery is None:
        return series.series_values.get(key, "")
    texts = series.delivery_values.get(key, [])
    return texts[delivery - 1] if delivery <= len(texts) else ""


def write_value(series: WorksheetSeries, key: str, delivery: int | None, text: str) -> None:
    if delivery is None:
        series.series_values[key] = text
        return
    texts = series.delivery_values.setdefault(key, [])
    texts += [""] * (delivery - len(texts))
    texts[delivery - 1] = text


def all_values(series: WorksheetSeries) -> dict[str, str]:
    """By the names of their inputs."""
    values = {value_name(series, key): text for key, text in series.series_values.items()}
    for key, texts in series.delivery_values.items():
        values.update({value_name(series, key, number): text for number, text in enumerate(texts, 1)})
    return values


def observations_data(worksheet: Worksheet, form: WorksheetForm, series: WorksheetSeries) -> dict[str, Any]:
    """As a record's series has them. One that is given for any delivery is needed for each."""
    problems, data = Problems(), dict[str, Any]()
    for field in form.per_series:
        if text := value_of(series, field.key):
            data[field.key.removeprefix(PREFIX)] = text
        elif field.required:
            problems.add(LACKING, value_name(series, field.key))
    deliveries = range(1, worksheet.mode.whole_deliveries(series.filled) + 1)
    for field in form.per_delivery:
        texts = [value_of(series, field.key, number) for number in deliveries]
        if not field.required and not any(texts):
            continue
        data[field.key.removeprefix(PREFIX)] = texts
        for number in deliveries:
            if not texts[number - 1]:
                problems.add(LACKING, value_name(series, field.key, number))
    problems.raise_any()
    return data


def is_yet_to_come(problem: Problem) -> bool:
    """An empty input of this kind is not wrong, only not reached yet."""
    return problem.message is LACKING


def take_observations(series: WorksheetSeries, form: WorksheetForm, given: Mapping[str, Any]) -> bool:
    """From a record's series. False, with nothing taken, if any has no input to hold it."""
    shapes = {field.key: False for field in form.per_series} | {
        field.key: True for field in form.per_delivery
    }
    if any(shapes.get(PREFIX + name) is not isinstance(value, list) for name, value in given.items()):
        return False
    for name, value in given.items():
        if isinstance(value, list):
            series.delivery_values[PREFIX + name] = [str(item) for item in value]
        else:
            series.series_values[PREFIX + name] = str(value)
    return True
