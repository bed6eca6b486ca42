"""A whole record, from readings to verdict."""

from .._ground.errors import InputError, Problems
from .._ground.messages import say
from .._record import Record, located_in
from .._standard import Standard
from .budget import TRIALS, Derivatives, monte_carlo
from .calibration import Calibration, bind
from .explain import explain, series_result
from .judge import JudgedSeries, evaluate_series, judge, run_checks
from .measure import check_span, fit_lines, line_figures
from .result import Evaluation
from .result_types import SeriesResult


def evaluate(record: Record, standard: Standard, *, trials: int = 0, seed: int = 0) -> Evaluation:
    """With `trials`, each budget is checked by Monte Carlo."""
    if trials and trials not in TRIALS:
        raise InputError(say("must be {bound}", bound=f"{TRIALS[0]} … {TRIALS[-1]}"), "--trials")
    with located_in(record):
        calibration = bind(record, standard)
        series = _evaluate_each_series(calibration)
        results = _series_results(calibration, series, trials, seed)
        lines = fit_lines(results) if standard.fit else ()
        stages = {one.stage for one in series} if standard.fit else ()
        figures = {stage: line_figures(results, lines, stage) for stage in stages}
        checks = run_checks(calibration, series, figures)
        judgement = judge(series, checks, strict=calibration.strict)
        return explain(calibration, judgement, series, checks, results, lines, figures)


def _evaluate_each_series(calibration: Calibration) -> list[JudgedSeries]:
    if not calibration.record.series and not any(
        one.result == "fail" for one in calibration.record.inspections.values()
    ):
        raise InputError(say("missing; add it"), "series")
    problems, judged = Problems(), []
    derivatives = Derivatives(calibration.standard)
    for index, series in enumerate(calibration.record.series):
        with problems.at(f"series[{index + 1}]"):
            judged.append(evaluate_series(calibration, index, series, derivatives))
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
                monte_carlo(calibration, one.measurement, budget, trials, seed) if trials and budget else None
            )
            results.append(series_result(calibration, one, check))
    problems.raise_any()
    return results
