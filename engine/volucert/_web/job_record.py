"""From a job as typed to a record, with each fault at the field that holds it."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._api import InputError, Record, parse_record
from .._authoring.form import Field
from .._errors import Problem, Problems, gathered
from .._messages import Message, say
from .._quantities import narrow, parse_quantity
from .._record import Lab
from .._record.from_table import nested
from .._record.weighings.balance_log import typed_reading
from .job import Job, Lane
from .job_form import UNCERTAINTY_FORMS


def record_of(job: Job, fields: Iterable[Field], lab: Lab) -> tuple[Record, list[Lane]]:
    """The record, and the lanes that its series came from."""
    problems = Problems()
    keys = dict(job.kept)
    for field in fields:
        if field.key not in ("unit", "mode") and (value := _value(job, field)) is not None:
            keys[field.key] = value
    lanes, series = [], []
    for lane in job.lanes:
        if one := _series(job, lane, problems):
            lanes.append(lane)
            series.append(one)
    problems.raise_any()
    data = nested(keys)
    try:
        return parse_record({"lab": lab} | data | {"series": series}), lanes
    except InputError as error:
        raise at_fields(error, lanes) from None


def _value(job: Job, field: Field) -> object:
    text, end = job.fields.get(field.key, ""), job.fields.get(f"{field.key}:end", "")
    if field.form == "pair" and text and end:
        return [text, end]
    if field.form == "pair":
        return text or end or None
    # A choice left over from another kind or standard is not on show, so it is not used.
    if not text or (field.choices and text not in field.choices):
        return None
    if field.form == "uncertainty":
        shape = job.fields.get(f"{field.key}:form", "")
        return {shape if shape in UNCERTAINTY_FORMS else "half_width": text} | (
            {"k": 2} if shape == "expanded" else {}
        )
    return text


def _series(job: Job, lane: Lane, problems: Problems) -> dict[str, Any] | None:
    series: dict[str, Any] = {
        "unit": job.fields["unit"],
        "setting": lane.setting,
        "channel": lane.channel,
        "stage": lane.stage,
        "direction": lane.direction,
        "evaporation": lane.evaporation,
    }
    series["exclude"] = [
        {"delivery": number, "reason": reason} for number, reason in sorted(lane.excluded.items())
    ]
    if not lane.fixed:
        count = max((index + 1 for index, text in enumerate(lane.readings) if text), default=0)
        series |= {"mode": job.fields.get("mode", "net"), "readings": []}
        for row, text in enumerate(lane.readings[:count]):
            with problems.at(f"lane.{lane.id}.{row}"):
                if not text:
                    raise InputError(
                        say("empty, with readings after it; enter the reading, or close the gap")
                    )
                series["readings"].append(parse_quantity(typed_reading(narrow(text))).to(series["unit"]))
        if count <= (series["mode"] != "net"):
            return None
        if not lane.setting:
            problems.add(say("missing; add it"), f"lane.{lane.id}.setting")
    return {key: value for key, value in series.items() if value} | lane.kept


def at_fields(error: InputError, lanes: list[Lane]) -> InputError:
    def moved(problem: Problem) -> Problem:
        found = re.fullmatch(r"series\[(\d+)\]\.?(\w*).*", problem.field)
        if not found or problem.file:
            return problem
        values = problem.message.values if isinstance(problem.message, Message) else {}
        number = values.get("number") or values.get("delivery")
        part = (
            str(number - ("number" in values))
            if isinstance(number, int)
            else "evaporation"
            if found[2] == "evaporation"
            else "setting"
        )
        return replace(
            problem, field="unit" if found[2] == "unit" else f"lane.{lanes[int(found[1]) - 1].id}.{part}"
        )

    return gathered(map(moved, error.problems))
