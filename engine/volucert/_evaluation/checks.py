"""Run a standard's rules over the record, its equipment, stages, channels and series."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .._formula import Comparison, Missing, Value
from .._messages import Message, say
from .._quantities import size_of, with_unit
from .._rounding import brief, told_apart
from .._standard import Scope
from .._standard.sections import Rule
from . import words
from .advice import advice
from .inputs import Job
from .result_types import Check, Status
from .series import Worked

_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_Subject = tuple[dict[str, Value], dict[str, Any]]


def run_checks(
    job: Job, worked: Sequence[Worked], by_stage: Mapping[str, dict[str, float]]
) -> tuple[Check, ...]:
    subjects = {
        each: list(_subjects(job, worked, by_stage, each))
        for each in {rule.each for rule in job.standard.rules.values()}
    }
    checks = []
    for name, rule in job.standard.rules.items():
        for values, about in subjects[rule.each]:
            scope = Scope(job.standard, values)
            if scope.applies(rule.when, f"rules.{name}"):
                checks.append(_check(job, name, rule, scope, about, worked))
    return tuple(checks)


def _subjects(
    job: Job, worked: Sequence[Worked], by_stage: Mapping[str, dict[str, float]], each: str
) -> Iterator[_Subject]:
    """The values that a rule sees, with the fields that say what its check is about."""
    if each == "series":
        for index, one in enumerate(worked):
            yield (
                one.values,
                {
                    "series": index,
                    "stage": one.result.stage,
                    "channel": one.result.channel,
                    "where": one.result.label,
                },
            )
    elif each in ("stage", "channel"):
        groups: dict[tuple[str, int | None], list[Worked]] = {}
        for one in worked:
            groups.setdefault(
                (one.result.stage, one.result.channel if each == "channel" else None), []
            ).append(one)
        for (stage, channel), group in groups.items():
            lists = {
                f"{name}s": tuple(one.values[name] for one in group if name in one.values)
                for name in ("setting", "mean", "error", "systematic_limit")
            }
            lists["tested_channels"] = tuple(sorted({one.values["channel"] for one in group}))
            where = [
                *(
                    [say("channel {number}", number=channel)]
                    if channel and job.record.instrument.channels > 1
                    else []
                ),
                *([words.STAGES[stage]] if job.staged else []),
            ]
            about = {
                "stage": stage,
                "channel": channel,
                "where": Message("{parts}", {"parts": where}) if where else None,
            }
            yield (
                job.values | lists | by_stage[stage] | {"stage": stage, "channel": float(channel or 0)},
                about,
            )
    elif each == "equipment" and (
        used := [role for role in job.record.equipment if role in job.standard.equipment]
    ):
        for role in used:
            until = job.record.equipment[role].valid_until
            yield (
                job.values | ({"valid_until": float(until.toordinal())} if until else {}),
                {"equipment": role, "where": job.standard.equipment[role].title},
            )
    else:
        yield job.values, {}


def _check(
    job: Job, name: str, rule: Rule, scope: Scope, about: dict[str, Any], worked: Sequence[Worked]
) -> Check:
    place = f"rules.{name}"
    status: Status
    try:
        status = "met" if scope.holds(rule.require, place) else "not_met"
    except Missing:
        status = "unknown"
    # An assumed value may enter the model, but proves nothing about the room.
    if any(
        used.startswith("conditions.")
        for used in scope.used
        if used.removeprefix("conditions.") in rule.require.names
    ):
        status = "unknown"
    unconfirmed = tuple(sorted((scope.used | {place}) & job.unconfirmed))
    compared = (
        []
        if status == "unknown"
        else [one for one in rule.require.comparisons(scope) if status == "met" or not one.holds]
    )
    improvable = rule.improve and status == "not_met" and "series" in about
    return Check(
        id=rule.check or name,
        title=rule.title,
        status=status,
        severity="advisory" if unconfirmed else rule.severity,
        source=rule.source,
        comparisons=tuple(_worded(job, rule, comparison) for comparison in compared),
        fails_instrument=rule.fails_instrument,
        deviation=job.record.deviations.get(rule.check or name),
        unconfirmed=unconfirmed,
        advice=advice(job, rule, place, worked[about["series"]]) if improvable else None,
        **about,
    )


def _worded(job: Job, rule: Rule, comparison: Comparison) -> Message:
    found, sign, required, holds = comparison
    unit = job.unit if rule.unit == "result" else job.bare(rule.unit)
    scale = float(size_of(unit))

    def shown(value: Value) -> object:
        if isinstance(value, tuple):
            return [shown(item) for item in dict.fromkeys(value)]
        if isinstance(value, str):
            attributes = [
                job.standard.attributes[name]
                for name in sorted(rule.require.names)
                if name in job.standard.attributes
            ]
            return next(
                (attribute.choices[value] for attribute in attributes if value in attribute.choices), value
            )
        if unit == "date" and 1 <= value <= datetime.date.max.toordinal():
            return datetime.date.fromordinal(int(value))
        return with_unit(brief(value / scale), unit)

    if sign == "in" and isinstance(found, float):
        return say("{required} is needed; found {found}", required=shown(found), found=shown(required))
    pair = (shown(found), shown(required))
    if isinstance(found, float) and isinstance(required, float) and unit != "date":
        first, second = (
            told_apart(found / scale, required / scale, 4)
            if not holds
            else (brief(found / scale, 4), brief(required / scale, 4))
        )
        pair = (with_unit(first, unit), with_unit(second, unit))
    return say(
        "found {found}, needed {sign} {required}",
        found=pair[0],
        sign=_SIGNS.get(sign, sign),
        required=pair[1],
    )
