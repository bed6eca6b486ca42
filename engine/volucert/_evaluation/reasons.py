"""Why the verdict is what it is, in plain words."""

from collections.abc import Iterator, Sequence

from .._messages import Message, say
from .._quantities import with_unit
from .decision import spoils
from .reported import compared_figure
from .result_types import Check, SeriesResult, Verdict


def reasons(
    verdict: Verdict, series: Sequence[SeriesResult], checks: Sequence[Check], stage: str
) -> tuple[Message, ...]:
    """`series` are those of the last stage."""
    if verdict == "not_assessed":
        return (say("No limit may decide, so conformity is not assessed."),)
    found = [reason for one in series for reason in _about_series(one)]
    judging = [
        check
        for check in checks
        if check.fails_instrument and check.severity == "required" and check.stage in (None, stage)
    ]
    for check in judging:
        if check.status == "not_met":
            found.append(say("{check}: {comparisons}.", check=check.title, comparisons=check.comparisons))
        elif check.status == "unknown":
            found.append(
                say("“{check}” has a limit, but cannot be worked out from these series.", check=check.title)
            )
    if not found:
        found.append(say("Every assessed result is within its limits."))
    if spoiling := {check.id: check.title for check in checks if spoils(check)}:
        found.append(
            say(
                "A required check of the procedure is not met, so the result cannot be a pass: {checks}.",
                checks=list(spoiling.values()),
            )
        )
    return tuple(found)


def _about_series(series: SeriesResult) -> Iterator[Message]:
    for kind, assessment in series.deciding.items():
        if assessment.verdict == "pass":
            continue
        unit = series.unit if assessment.limit.percent is None else "%"
        names = {
            "found": compared_figure(kind, assessment.limit),
            "limit": f"{kind}_limit",
            "acceptance": "acceptance_limit",
        }
        facts = {"series": series.label} | {
            key: with_unit(series.reported.get(name), unit) for key, name in names.items()
        }
        if kind == "random":
            yield say("{series}: the random error, {found}, exceeds the limit of {limit}.", **facts)
        elif assessment.verdict == "conditional_fail":
            yield say(
                "{series}: the error, {found}, exceeds the limit of ±{limit}, but by less than the guard band.",
                **facts,
            )
        elif assessment.acceptance < assessment.bound and abs(assessment.found) <= assessment.bound * (
            1 + 1e-9
        ):
            yield say(
                "{series}: the error, {found}, is within the limit of ±{limit}, but not within the acceptance limit of {acceptance} that the guard band leaves.",
                **facts,
            )
        else:
            yield say("{series}: the error, {found}, exceeds the limit of ±{limit}.", **facts)
