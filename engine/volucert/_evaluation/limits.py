"""The limits that bear on one series: the standard's, and the record's own."""

from dataclasses import replace

from .._errors import TOP, InputError, located
from .._formula import Missing
from .._messages import Message, say
from .._record import Series
from .._standard import Scope
from .inputs import Job
from .measure import lacking
from .result_types import Limit

KINDS = ("systematic", "random")


def standard_limits(
    job: Job, series: Series, scope: Scope, rests_on: set[str]
) -> tuple[dict[str, Limit], Message | None]:
    """From the first set that applies and has a value; or none, with what was lacking."""
    adopted = any(own.adopt for own in (series.limits, job.record.limits) if own)
    lacked = None
    for name, entry in job.standard.limits.items():
        place = f"limits.{name}"
        scope.used = set()
        if not scope.applies(entry.when, place):
            continue
        shared, found = scope.used | rests_on | {place}, {}
        for kind in KINDS:
            absolute, percent = getattr(entry, kind), getattr(entry, f"{kind}_percent")
            if not (absolute or percent):
                continue
            scope.used = set(shared)
            try:
                size = scope.number(absolute or percent, place)
            except Missing as missing:
                lacked = lacked or lacking(job, missing)
                continue
            if size <= 0:
                raise InputError(
                    f"gives a limit of {size:g}; a limit must be above 0", place, job.standard.id
                )
            value = (size * scope.get("setting") / 100 if percent else size) / job.scale
            unconfirmed = tuple(sorted(scope.used & job.unconfirmed))
            found[kind] = Limit(
                value,
                size if percent else None,
                "standard",
                str(entry.source),
                (absolute or percent).text,
                entry.reference_only and not adopted,
                unconfirmed,
            )
        if found:
            return found, None
    return {}, lacked


def own_limits(job: Job, series: Series, setting: float, rests_on: set[str]) -> dict[str, Limit]:
    """A series' own limit comes before the record's."""
    found = {}
    for own, table in ((job.record.limits, f"{TOP}limits"), (series.limits, "limits")):
        for kind in KINDS:
            if not own or not (size := getattr(own, kind)):
                continue
            with located(f"{table}.{kind}"):
                if kind == "systematic" and "error" not in job.standard.formulas:
                    raise InputError(say("not used under {standard}; remove it", standard=job.standard.id))
                if not size.unit:
                    raise InputError(
                        say('give the unit too, as in "{example}"', example=f"{size} {job.unit}")
                    )
                if size.unit == "%" and job.sets_result:
                    percent_of = own.percent_of or (job.record.limits and job.record.limits.percent_of)
                    value = (
                        size.to("%")
                        / 100
                        * (job.values["nominal"] if percent_of == "nominal" else setting)
                        / job.scale
                    )
                else:
                    value = size.to(job.unit)
            source = own.source or (job.record.limits.source if job.record.limits else "")
            found[kind] = Limit(value, None, "record", source, str(size))
    return {
        kind: replace(limit, unconfirmed=tuple(sorted(rests_on & job.unconfirmed)))
        for kind, limit in found.items()
    }
