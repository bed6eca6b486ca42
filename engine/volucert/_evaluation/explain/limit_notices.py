"""Notices on limits that are missing, for reference only, or unconfirmed."""

from collections.abc import Iterator, Sequence

from ..._ground.messages import Message, say
from ..calibration import Calibration
from ..judge import JudgedSeries
from ..result_types import FAILED, Check, Notice, SeriesResult
from .sentences import some_of


def about_limits(
    calibration: Calibration, series: Sequence[JudgedSeries], results: Sequence[SeriesResult]
) -> Iterator[Notice]:
    yield from _no_limit(calibration, series, results)
    yield from _fails_own_limits_alone(results)
    yield from _fails_by_a_wide_guard_band(results)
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


def _fails_own_limits_alone(results: Sequence[SeriesResult]) -> Iterator[Notice]:
    """A slip in a typed limit would look just like this."""
    labels = []
    for series in results:
        failed = [kind for kind, one in series.deciding.items() if one.verdict in FAILED]
        if failed and all(kind in series.beside and series.beside[kind].verdict == "pass" for kind in failed):
            labels.append(series.label)
    if labels:
        message = say(
            "These results fail the limits that were set for this instrument, and are within the standard's: {series}.",
            series=some_of(labels),
        )
        yield Notice("tighter_limits", message)


def _fails_by_a_wide_guard_band(results: Sequence[SeriesResult]) -> Iterator[Notice]:
    """A slip in a stated uncertainty, or in the guard band, would look just like this."""
    labels = []
    for series in results:
        held = series.deciding.get("systematic")
        if (
            held
            and held.verdict in FAILED
            and abs(held.found) <= held.bound
            and held.acceptance < held.bound / 2
        ):
            labels.append(series.label)
    if labels:
        message = say(
            "These results are within their limit, and fail because the guard band takes more than half of it: {series}.",
            series=some_of(labels),
        )
        yield Notice("wide_guard_band", message, say("Check the stated uncertainties and the guard band."))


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
                "The limits cannot be looked up without: {fields}. Complete the record, or give limits of your own under [limits].",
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
    yield Notice(
        "unconfirmed",
        say(
            "Figures marked “unconfirmed” have not been checked against the standard's text. They are shown, but do not affect the verdict."
        ),
        how_to_confirm(calibration, of_limits | of_checks),
        on_certificate=is_printed or "unknown" in statuses,
        at_a_glance=is_printed,
    )


def how_to_confirm(calibration: Calibration, places: set[str]) -> Message:
    listed = ", ".join(f'"{place}"' for place in sorted(places))
    return say(
        "To use such a figure for the verdict, check it against your own copy, and list it under [confirmed] in the lab file: {line}",
        line=f'"{calibration.standard.id}" = [{listed}]',
    )
