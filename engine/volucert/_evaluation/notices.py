"""What the reader of a result must know besides its figures."""

from collections.abc import Iterator, Sequence

from .._messages import Message, say
from .._quantities import with_unit
from .._rounding import brief
from .fit import LEAST_SETTINGS
from .inputs import Job
from .result_types import Check, Line, Notice, SeriesResult
from .series import Worked


def notices(
    job: Job, worked: Sequence[Worked], checks: Sequence[Check], lines: Sequence[Line]
) -> tuple[Notice, ...]:
    found = [*job.notices]
    for one in worked:
        found += [*one.measured.notices, *_assumed(job, one), *_about_series(job, one)]
    found += _about_limits(job, worked)
    found += _not_retested([one.result for one in worked])
    limits = [assessment.limit for one in worked for assessment in one.result.beside.values()]
    places = sorted(
        {place for limit in limits for place in limit.unconfirmed}.union(
            *(check.unconfirmed for check in checks)
        )
    )
    if places:
        in_brackets = any(limit.unconfirmed for limit in limits)
        line = f'"{job.standard.id}" = [' + ", ".join(f'"{place}"' for place in places) + "]"
        found.append(
            Notice(
                "unconfirmed",
                say(
                    "Figures marked “unconfirmed” have not been checked against the standard's text. They are shown, but decide nothing."
                ),
                say(
                    "Once you have checked one against your own copy, list it under [confirmed] in the lab file, and it decides: {line}",
                    line=line,
                ),
                on_certificate=in_brackets
                or any(check.unconfirmed and check.status != "met" for check in checks),
                at_a_glance=in_brackets
                or any(check.unconfirmed and check.status == "not_met" for check in checks),
            )
        )
    if job.standard.fit and sum(len(line.series) for line in lines) < len(worked):
        found.append(
            Notice(
                "no_fit",
                say(
                    "No line is fitted to a direction with fewer than {count} settings.", count=LEAST_SETTINGS
                ),
            )
        )
    return tuple({repr(notice): notice for notice in found}.values())


def _assumed(job: Job, one: Worked) -> Iterator[Notice]:
    scope = one.measured.scope
    assumed = [
        Message(
            "{title} {value}",
            {"title": condition.title, "value": with_unit(brief(scope.get(name)), condition.unit)},
        )
        for name, condition in job.standard.conditions.items()
        if condition.notice and f"conditions.{name}" in scope.used
    ]
    if assumed:
        yield Notice(
            "assumed", say("Not recorded, and assumed with a wide uncertainty: {values}.", values=assumed)
        )


def _about_series(job: Job, one: Worked) -> Iterator[Notice]:
    series = one.result
    if not series.uncertainty:
        yield Notice(
            "no_budget",
            say("There is no uncertainty budget."),
            say("For one, add: {fields}", fields=series.budget_lacks) if series.budget_lacks else None,
        )
    elif series.uncertainty.raised_to_cmc:
        yield Notice(
            "cmc",
            say(
                "{series}: U is raised to the laboratory's calibration and measurement capability (CMC).",
                series=series.label,
            ),
        )
    if series.n > 1 and "repeatability" in job.record.uncertainty:
        yield Notice(
            "pooled_unused",
            say("The pooled repeatability is used only for a series of one reading."),
            on_certificate=False,
        )
    if series.sd is None and "random_limit" in one.values:
        yield Notice(
            "no_sd",
            say(
                "{series}: one reading gives no standard deviation, so the random error is not assessed.",
                series=series.label,
            ),
        )
    for number in series.outliers:
        yield Notice(
            "outlier",
            say(
                "{series}: delivery {number} stands apart (Grubbs' test), and is kept in the result.",
                series=series.label,
                number=number,
            ),
            say(
                "If you know why, add to its series: {line}",
                line=f'exclude = [{{ delivery = {number}, reason = "…" }}]',
            ),
            on_certificate=False,
        )
    for number, reason in series.excluded.items():
        yield Notice(
            "excluded",
            say(
                "{series}: delivery {number} is excluded: {reason}",
                series=series.label,
                number=number,
                reason=reason,
            ),
        )


def _not_retested(series: Sequence[SeriesResult]) -> Iterator[Notice]:
    left = {(one.setting, one.channel, one.direction) for one in series if one.stage == "as_left"}
    if left and (
        dropped := [
            one.label
            for one in series
            if one.verdict not in ("pass", "not_assessed")
            and (one.setting, one.channel, one.direction) not in left
        ]
    ):
        yield Notice(
            "not_retested",
            say(
                "Did not pass as found, and was not tested as left, so the overall result does not cover it: {series}.",
                series=dropped,
            ),
        )


def _about_limits(job: Job, worked: Sequence[Worked]) -> Iterator[Notice]:
    own = say("For a verdict, give limits of your own under [limits].")
    without = [one for one in worked if not one.result.deciding and not one.result.beside]
    if without and not any(name.startswith("limits.") for name in job.values):
        lacked = next((one.limit_lacks for one in without if one.limit_lacks), None)
        remedy = (
            say(
                "The look-up lacks: {fields}. Complete the record, or give limits of your own under [limits].",
                fields=lacked,
            )
            if lacked
            else own
        )
        if len(without) == len(worked):
            yield Notice(
                "no_limit",
                say(
                    "No limit of {standard} is known for this instrument and these settings.",
                    standard=job.standard.code,
                ),
                remedy,
            )
        else:
            yield Notice(
                "no_limit",
                say(
                    "No limit of {standard} is known for: {series}.",
                    standard=job.standard.code,
                    series=[one.result.label for one in without][:12],
                ),
                remedy,
            )
    for one in worked:
        for kind, assessment in one.result.beside.items():
            if assessment.limit.reference_only and kind not in one.result.deciding:
                yield Notice(
                    "reference_only",
                    say(
                        "The limits of {clause} are for reference only, and are not used to decide conformity.",
                        clause=assessment.limit.clause,
                    ),
                    say(
                        "If the customer asks for a decision against them, add to the record: {line}",
                        line="[limits] adopt = true",
                    ),
                )
                break
