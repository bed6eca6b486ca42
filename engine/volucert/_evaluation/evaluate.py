"""A whole record, from readings to verdict."""

from dataclasses import replace

from .._ground.errors import InputError, Problems
from .._ground.messages import say
from .._record import Record, Series, located_in
from .._record.record import NO_READINGS
from .._standard import Standard
from .budget import TRIALS, Derivatives, monte_carlo
from .calibration import Calibration, bind
from .explain import explain, series_result
from .explain.logged_readings import differences_from_log, removed_readings
from .judge import FalseFails, JudgedSeries, judge, judge_series, run_checks
from .judge.decision import WORST_FIRST
from .measure import check_span, fit_lines, line_figures, measure
from .result import Evaluation
from .result_types import FAILED, SeriesResult, Verdict


def evaluate(record: Record, standard: Standard, *, trials: int = 0, seed: int = 0) -> Evaluation:
    """With `trials`, each budget is checked by Monte Carlo."""
    if trials and trials not in TRIALS:
        raise InputError(say("must be {bound}", bound=f"{TRIALS[0]} … {TRIALS[-1]}"), "--trials")
    with located_in(record):
        calibration = bind(record, standard)
        _refuse_exact_equipment(calibration)
        return _with_removed_series(_with_best_limits(calibration, trials, seed))


def recalculate(record: Record, standard: Standard) -> Evaluation:
    """For showing an issued certificate, whose record an earlier release may have accepted wrongly."""
    with located_in(record):
        return _with_removed_series(_with_best_limits(bind(record, standard), 0, 0))


def _with_removed_series(result: Evaluation) -> Evaluation:
    record = result.record

    def verdict_of(series: Series) -> Verdict | None:
        alone = record.model_copy(update={"series": [series], "log": []})
        try:
            return _with_best_limits(bind(alone, result.standard), 0, 0).series[0].verdict
        except InputError:
            return None

    from_log = (
        removed_readings(record, verdict_of),
        differences_from_log(record, [one.label for one in result.series]),
    )
    return replace(result, qualifications=(*result.qualifications, *filter(None, from_log)))


def _refuse_exact_equipment(calibration: Calibration) -> None:
    for term in calibration.standard.budget.values():
        stated = calibration.stated.get(term.stated_in or "")
        if (
            term.essential
            and stated
            and not stated.size.number
            and term.record_field.startswith("equipment.")
        ):
            raise InputError(
                say("no equipment has an uncertainty of 0; give the one on its calibration certificate"),
                term.record_field,
            )


def _with_best_limits(calibration: Calibration, trials: int, seed: int) -> Evaluation:
    """A standard may let a record that does not pass fall back on wider limits, such as a lower class's."""
    first = _evaluated(calibration, trials, seed)
    if first.verdict == "pass" or not any(entry.fallback for entry in calibration.standard.limits.values()):
        return first
    second = _evaluated(calibration.with_fallback_limits(), trials, seed)
    if [one.limits for one in second.series] == [one.limits for one in first.series]:
        return first
    is_better = WORST_FIRST.index(second.verdict) > WORST_FIRST.index(first.verdict)
    return second if is_better or first.verdict in FAILED else first


def _evaluated(calibration: Calibration, trials: int, seed: int) -> Evaluation:
    standard = calibration.standard
    false_fails = FalseFails(calibration, Derivatives(standard))
    series = _evaluate_each_series(calibration, false_fails)
    results = _series_results(calibration, series, trials, seed)
    lines = fit_lines(results) if standard.fit else ()
    stages = {one.stage for one in series} if standard.fit else ()
    figures = {stage: line_figures(results, lines, stage) for stage in stages}
    checks = [false_fails.weigh_check(check, figures) for check in run_checks(calibration, series, figures)]
    judgement = judge(
        series, checks, strict=calibration.strict, was_inoperable=calibration.record.service.was_inoperable
    )
    return explain(calibration, judgement, series, checks, results, lines, figures)


def _evaluate_each_series(calibration: Calibration, false_fails: FalseFails) -> list[JudgedSeries]:
    if not calibration.record.series and not calibration.record.needs_no_readings:
        raise InputError(NO_READINGS, "series")
    problems, judged = Problems(), []
    for index, series in enumerate(calibration.record.series):
        with problems.at(f"series[{index + 1}]"):
            one = judge_series(calibration, index, measure(calibration, series), false_fails.derivatives)
            judged.append(false_fails.weigh_series(one))
    problems.raise_any()
    check_span(calibration, [one.measurement.mean for one in judged])
    return judged


def _series_results(
    calibration: Calibration, series: list[JudgedSeries], trials: int, seed: int
) -> list[SeriesResult]:
    problems, results = Problems(), []
    for one in series:
        budget = one.uncertainty.budget
        with problems.at(f"series[{one.index + 1}]"):
            check = (
                monte_carlo(calibration.at(one.stage), one.measurement, budget, trials, seed)
                if trials and budget
                else None
            )
            results.append(series_result(calibration.at(one.stage), one, check))
    problems.raise_any()
    return results
