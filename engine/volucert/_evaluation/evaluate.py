"""A whole record, from readings to verdict."""

from .._errors import InputError, Problems
from .._messages import say
from .._record import Record, located_in
from .._record.series import STAGES
from .._standard import Standard
from .checks import run_checks
from .decision import stage_verdict
from .fit import fit_lines, linearity, reversal
from .inputs import bind
from .monte_carlo import TRIALS
from .notices import notices
from .plausibility import check_span
from .reasons import reasons
from .result import Result
from .series import work_out
from .statements import statements


def evaluate(record: Record, standard: Standard, *, trials: int = 0, seed: int = 0) -> Result:
    if trials and trials not in TRIALS:
        raise InputError(say("must be {bound}", bound=f"{TRIALS[0]} … {TRIALS[-1]}"), "--trials")
    with located_in(record):
        job = bind(record, standard)
        problems, worked = Problems(), []
        for number, one in enumerate(record.series, 1):
            with problems.at(f"series[{number}]"):
                worked.append(work_out(job, one, trials, seed))
        problems.raise_any()
        series = tuple(one.result for one in worked)
        check_span(job, [one.mean for one in series])
        stages = [stage for stage in STAGES if any(one.stage == stage for one in series)]
        lines = fit_lines(series) if standard.fit else ()
        of_lines = {
            stage: {"linearity": linearity(lines, stage), "reversal": reversal(series, lines, stage)}
            if standard.fit
            else {}
            for stage in stages
        }
        by_stage = {
            stage: {name: value for name, value in figures.items() if value is not None}
            for stage, figures in of_lines.items()
        }
        checks = run_checks(
            job,
            worked,
            {
                stage: {name: value * job.scale for name, value in figures.items()}
                for stage, figures in by_stage.items()
            },
        )
        # A fault in the as-found procedure bears on the record too; one in the as-left procedure does not
        # reach back.
        verdicts = {
            stage: stage_verdict(
                stage,
                [one.verdict for one in series if one.stage == stage],
                [check for check in checks if stage == stages[-1] or check.stage in (None, stage)],
            )
            for stage in stages
        }
        verdict = verdicts[stages[-1]]

        return Result(
            record=record,
            standard=standard,
            verdict=verdict,
            series=series,
            checks=checks,
            fits=lines,
            stage_verdicts=verdicts,
            line_figures=by_stage,
            reasons=reasons(verdict, [one for one in series if one.stage == stages[-1]], checks, stages[-1]),
            notices=notices(job, worked, checks, lines),
            statements=statements(job, checks),
        )
