"""Notices on limits that are missing, for reference only, or unconfirmed."""

from collections.abc import Iterator, Sequence

from ..._ground.messages import Message, say
from ..calibration import Calibration
from ..judge import JudgedSeries
from ..result_types import Check, Notice, SeriesResult
from .sentences import some_of


def about_limits(
    calibration: Calibration, series: Sequence[JudgedSeries], results: Sequence[SeriesResult]
) -> Iterator[Notice]:
    yield from _no_limit(calibration, series, results)
    for one in results:
        for kind, assessment in one.beside.items():
            if assessment.limit.reference_only and kind not in one.deciding:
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


def _no_limit(
    calibration: Calibration, series: Sequence[JudgedSeries], results: Sequence[SeriesResult]
) -> Iterator[Notice]:
    without = [one for one in series if not one.limits.of_standard and not one.limits.own]
    has_other_limits = any(name.startswith("limits.") for name in calibration.names)
    if not without or has_other_limits:
        return
    code = calibration.standard.code
    if len(without) == len(series):
        message = say(
            "No limit of {standard} is known for this instrument and these settings.", standard=code
        )
    else:
        labels = some_of([results[one.index].label for one in without])
        message = say("No limit of {standard} is known for: {series}.", standard=code, series=labels)
    # The certificate says so with the verdict.
    yield Notice("no_limit", message, _remedy(without), on_certificate=False)


def _remedy(without: Sequence[JudgedSeries]) -> Message:
    for one in without:
        if one.limits.lacks:
            return say(
                "The look-up lacks: {fields}. Complete the record, or give limits of your own under [limits].",
                fields=one.limits.lacks,
            )
    return say("For a verdict, give limits of your own under [limits].")


def about_unconfirmed(
    calibration: Calibration, results: Sequence[SeriesResult], checks: Sequence[Check]
) -> Iterator[Notice]:
    of_limits = {
        place for one in results for beside in one.beside.values() for place in beside.limit.unconfirmed
    }
    of_checks = {place for check in checks for place in check.unconfirmed}
    if not of_limits and not of_checks:
        return
    statuses = {check.status for check in checks if check.unconfirmed}
    is_printed = bool(of_limits) or "not_met" in statuses
    places = ", ".join(f'"{place}"' for place in sorted(of_limits | of_checks))
    yield Notice(
        "unconfirmed",
        say(
            "Figures marked “unconfirmed” have not been checked against the standard's text. They are shown, but decide nothing."
        ),
        say(
            "Once you have checked one against your own copy, list it under [confirmed] in the lab file, and it decides: {line}",
            line=f'"{calibration.standard.id}" = [{places}]',
        ),
        on_certificate=is_printed or "unknown" in statuses,
        at_a_glance=is_printed,
    )
