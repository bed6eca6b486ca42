"""Where the verdicts and figures that a certificate states are not today's."""

from collections.abc import Iterator

from ..._evaluation import PASSED, Evaluation, term_labels
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..stated import StatedResult
from .differences import same_figure

_MOST_SERIES_NAMED = 6
_OVERSTATED_PERCENT = 2.5  # less is within what "about" says
# A U that was too small by less than this is within what rounding may take off it.
_UNDERSTATED = 1.05


def changed_verdicts(stated: StatedResult, result: Evaluation) -> Iterator[Message]:
    words = term_labels.VERDICTS
    found_then, found_today = stated.as_found_verdict, result.stage_verdicts.get("as_found")
    overall_differs = stated.verdict != result.verdict
    as_found_differs = len(result.stage_verdicts) > 1 and found_then != found_today
    if overall_differs:
        yield say(
            "Issued as “{issued}”; today's rules give “{today}”.",
            issued=words[stated.verdict],
            today=words[result.verdict],
        )
        yield from result.reasons
    if as_found_differs and found_then and found_today:
        yield changed(term_labels.STAGES["as_found"], words[found_then], words[found_today])
    if overall_differs or as_found_differs:
        yield from _other_checks(stated, result)
        yield from _repeated(result)
    yield from _at_most(
        [
            changed(today.label, words[then.verdict], words[today.verdict])
            for then, today in zip(stated.series, result.series, strict=True)
            if then.verdict != today.verdict
        ]
    )


def _other_checks(stated: StatedResult, result: Evaluation) -> Iterator[Message]:
    """The required checks that were not met then, and no longer stand in the way."""
    if stated.verdict != "inconclusive" or result.verdict not in PASSED:
        return
    unmet = {
        check.id
        for check in stated.checks
        if (check.severity, check.status, check.deviation) == ("required", "not_met", None)
    }
    for name, rule in result.standard.rules.items():
        if name in unmet:
            yield say(
                "The check “{check}” counted against the result when it was issued. Today it does not.",
                check=rule.title,
            )


def _repeated(result: Evaluation) -> Iterator[Message]:
    points = [(one.stage, one.channel, one.setting, one.direction, one.run) for one in result.series]
    repeated = [one.label for index, one in enumerate(result.series) if points[index] in points[index + 1 :]]
    if repeated:
        yield say(
            "Tested more than once, and today only the last series counts: {series}.",
            series=repeated[:_MOST_SERIES_NAMED],
        )


def changed_volumes(stated: StatedResult, result: Evaluation) -> Iterator[Message]:
    changes, withdrawn = [], False
    for then, today, given in zip(stated.series, result.series, result.record.series, strict=True):
        if same_figure(then.mean, today.mean):
            continue
        withdrawn = withdrawn or (given.mode == "withdrawal" and bool(today.evaporation))
        changes.append(
            changed(
                say("{title} ({details})", title=say("Mean value"), details=today.label),
                with_unit(Figure(then.reported.mean), today.unit),
                with_unit(today.reported["mean"], today.unit),
            )
        )
    if withdrawn:
        yield say("In withdrawal, the evaporation was added to each delivery; today it is taken off.")
    yield from _at_most(changes)


def changed_uncertainties(stated: StatedResult, result: Evaluation) -> tuple[list[Message], list[Message]]:
    """Those that were too small, and the others."""
    understated: list[Message] = []
    others: list[Message] = []
    for then, today in zip(stated.series, result.series, strict=True):
        before, now = then.reported.expanded, today.reported.get("expanded")
        if not before or not now or before == now or not then.uncertainty or not today.uncertainty:
            continue
        what = say("{title} ({details})", title="U", details=today.label)
        is_understated = today.uncertainty.expanded > _UNDERSTATED * then.uncertainty.expanded
        change = changed(what, with_unit(Figure(before), today.unit), with_unit(now, today.unit))
        (understated if is_understated else others).append(change)
    return list(_at_most(understated)), list(_at_most(others))


def overstated_coverage(result: Evaluation) -> list[Message]:
    """For a release that printed the standard's probability beside a fixed k, whatever that k attained."""
    stated = result.standard.coverage
    attained = [series.uncertainty.attained_probability for series in result.series if series.uncertainty]
    if not stated.k or not attained or stated.probability - min(attained) <= _OVERSTATED_PERCENT:
        return []
    figures = (with_unit(Figure(str(round(percent))), "%") for percent in (stated.probability, min(attained)))
    return [changed(say("Coverage probability"), *figures)]


def changed(what: object, issued: object, today: object) -> Message:
    return say("{what}: {issued} on the certificate, {today} today.", what=what, issued=issued, today=today)


def _at_most(messages: list[Message]) -> Iterator[Message]:
    yield from messages[:_MOST_SERIES_NAMED]
    if len(messages) > _MOST_SERIES_NAMED:
        yield say("… and {count} more", count=len(messages) - _MOST_SERIES_NAMED)
