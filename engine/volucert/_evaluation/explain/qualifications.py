"""What stands with the verdict wherever it is shown. None of it changes the verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._ground.formula import compare
from ..._ground.messages import Message, say
from ..calibration import Calibration
from ..judge import CheckOutcome, JudgedSeries, Judgement
from ..judge.subjects import groups
from ..result_types import FAILED, Qualification, SeriesResult
from .sentences import all_of, some_of


@dataclass(frozen=True)
class _Evidence:
    """All the series and checks of the record, where the judgement has those that count."""

    calibration: Calibration
    judgement: Judgement
    series: Sequence[JudgedSeries]
    checks: Sequence[CheckOutcome]
    results: Sequence[SeriesResult]

    def labels(self, series: Sequence[JudgedSeries]) -> object:
        return some_of([self.results[one.index].label for one in series])


def qualifications(
    calibration: Calibration,
    judgement: Judgement,
    series: Sequence[JudgedSeries],
    checks: Sequence[CheckOutcome],
    results: Sequence[SeriesResult],
) -> tuple[Qualification, ...]:
    evidence = _Evidence(calibration, judgement, series, checks, results)
    found = {
        "failed_as_found": _failed_as_found(evidence),
        "passed_on_repeat": _passed_on_repeat(evidence),
        "looser_limits": _looser_limits(evidence),
        "points_not_assessed": _points_not_assessed(evidence),
        "systematic_not_assessed": _systematic_not_assessed(evidence),
        "random_not_assessed": _random_not_assessed(evidence),
        "unconfirmed_not_met": _unconfirmed_not_met(evidence),
        "further_not_assessed": _further_not_assessed(evidence),
        "procedure_not_met": _procedure_not_met(evidence),
        "deviations": _deviations(evidence),
        "excluded_readings": _excluded_readings(evidence),
        "not_recorded": _not_recorded(evidence),
        "no_uncertainty": _no_uncertainty(evidence),
        "budget_incomplete": _budget_incomplete(evidence),
    }
    return tuple(Qualification(name, message) for name, message in found.items() if message)


def _failed_as_found(evidence: _Evidence) -> Message | None:
    verdicts = evidence.judgement.stage_verdicts
    if "as_left" in verdicts and evidence.calibration.record.service.was_inoperable:
        return say(
            "The instrument failed as found: it was inoperable, and could not be measured. Work done with it before this date may be affected."
        )
    if "as_left" in verdicts and verdicts.get("as_found") in FAILED:
        return say("The instrument failed as found. Work done with it before this date may be affected.")
    return None


def _passed_on_repeat(evidence: _Evidence) -> Message | None:
    """A series that a later one of its own stage replaces, with no adjustment between them."""
    latest = {one for members in groups(evidence.series, "stage") for one in members}
    faulty = {
        check.subject.series
        for check in evidence.checks
        if check.rule.fails_instrument and check.status == "not_met"
    }
    fell_short = [one for one in evidence.series if one in faulty or not _passes_throughout(one)]
    attempts = {(one.stage, one.point): one.attempt for one in latest}
    replaced = [
        one for one in fell_short if one not in latest and one.attempt == attempts[one.stage, one.point]
    ]
    if not replaced:
        return None
    return say(
        "A series did not pass and was repeated; the last one decides: {series}.",
        series=evidence.labels(replaced),
    )


def _passes_throughout(series: JudgedSeries) -> bool:
    verdicts = {series.verdict, *(further.verdict for further in series.further)}
    return verdicts <= {"pass", "not_assessed"}


def _looser_limits(evidence: _Evidence) -> Message | None:
    for one in evidence.series:
        for kind, own in one.limits.own.items():
            tabled = one.limits.of_standard.get(kind)
            if tabled and tabled.decides and compare(own.value, ">", tabled.value):
                return say("The limits applied are wider than those of {standard}.", standard=tabled.clause)
    return None


def _points_not_assessed(evidence: _Evidence) -> Message | None:
    standing = evidence.judgement.series
    without = [one for one in standing if one.verdict == "not_assessed"]
    if not without or len(without) == len(standing):
        return None
    return say(
        "No limit applies here, so the overall result does not cover it: {series}.",
        series=evidence.labels(without),
    )


def _systematic_not_assessed(evidence: _Evidence) -> Message | None:
    alone = [one for one in evidence.judgement.series if set(one.limits.deciding) == {"random"}]
    if not alone:
        return None
    return say(
        "Only the random error was assessed, and not the systematic error: {series}.",
        series=evidence.labels(alone),
    )


def _random_not_assessed(evidence: _Evidence) -> Message | None:
    for one in evidence.judgement.series:
        if set(one.limits.deciding) != {"systematic"}:
            continue
        undecided = one.limits.beside.get("random")
        if undecided and undecided.unconfirmed:
            return say(
                "The random error was not assessed, since its limit has not been checked against the standard's text."
            )
        if one.limits.masks_random:
            return say("The limits applied have none for the random error, so it was not assessed.")
    return None


def _unconfirmed_not_met(evidence: _Evidence) -> Message | None:
    """It would fail the instrument, were it confirmed."""
    titles = {
        check.id: check.rule.title
        for check in evidence.checks
        if check.unconfirmed and check.rule.fails_instrument and check.status == "not_met"
    }
    if not titles:
        return None
    return say(
        "The instrument does not meet a requirement that has not been checked against the standard's text, and so does not decide: {checks}.",
        checks=all_of(titles.values()),
    )


def _further_not_assessed(evidence: _Evidence) -> Message | None:
    results = evidence.calibration.standard.results
    judged = [further for one in evidence.judgement.series for further in one.further]
    titles = {
        one.name: results[one.name].title for one in judged if one.unconfirmed and results[one.name].limit
    }
    if not titles:
        return None
    return say(
        "Not assessed, since the limit has not been checked against the standard's text: {results}.",
        results=all_of(titles.values()),
    )


def _procedure_not_met(evidence: _Evidence) -> Message | None:
    """Any better verdict would be inconclusive for this, so only a failure needs it said."""
    titles = {
        check.id: check.rule.title
        for check in evidence.judgement.checks
        if check.status == "not_met" and not check.rule.fails_instrument and not check.is_waived
    }
    if not titles or evidence.judgement.verdict not in FAILED:
        return None
    return say("The procedure did not meet these requirements: {checks}.", checks=all_of(titles.values()))


def _deviations(evidence: _Evidence) -> Message | None:
    calibration = evidence.calibration
    titles = {rule.check: rule.title for rule in reversed(calibration.standard.checks.values())}
    declared = [
        say("{title} ({details})", title=titles[check], details=reason)
        for check, reason in calibration.record.deviations.items()
    ]
    return (
        say("Deviations from the procedure: {deviations}.", deviations=some_of(declared))
        if declared
        else None
    )


def _excluded_readings(evidence: _Evidence) -> Message | None:
    count = sum(len(series.exclude) for series in evidence.calibration.record.series)
    return say("Readings excluded from the results: {count}.", count=count) if count else None


def _not_recorded(evidence: _Evidence) -> Message | None:
    titles = {
        check.id: check.rule.title
        for check in evidence.checks
        if check.is_required and check.status == "unknown"
    }
    return (
        say("Not recorded, and so not checked: {checks}.", checks=all_of(titles.values())) if titles else None
    )


def _no_uncertainty(evidence: _Evidence) -> Message | None:
    without = [one for one in evidence.series if not one.uncertainty.budget]
    if not without:
        return None
    if len(without) == len(evidence.series):
        return say("The measurement uncertainty was not evaluated.")
    return say(
        "The measurement uncertainty was not evaluated for: {series}.", series=evidence.labels(without)
    )


def _budget_incomplete(evidence: _Evidence) -> Message | None:
    budgets = [one.uncertainty.budget for one in evidence.series if one.uncertainty.budget]
    terms = [component for budget in budgets for component in budget.components]
    titles = {term.id: term.title for term in terms if term.expected and term.standard is None}
    return (
        say("The uncertainty does not include: {terms}.", terms=all_of(titles.values())) if titles else None
    )
