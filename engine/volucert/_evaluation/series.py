"""One series, from readings to verdict."""

from dataclasses import dataclass

from .._errors import TOP, InputError
from .._formula import Value, plain
from .._messages import Message, say
from .._quantities import size_of, with_unit
from .._record import Series
from .._rounding import brief
from .._standard import Scope
from . import words
from .budget import budget
from .decision import conformance_probability, decide, worst
from .inputs import Job
from .limits import KINDS, own_limits, standard_limits
from .measure import Measured, measure
from .monte_carlo import monte_carlo
from .plausibility import grubbs_outlier
from .reported import compared_figure, reported
from .result_types import Assessment, Budget, Limit, SeriesResult


@dataclass(frozen=True)
class Worked:
    """A series' result, with what the checks and notices need. `values` are in base units."""

    result: SeriesResult
    values: dict[str, Value]
    measured: Measured
    limit_lacks: Message | None


def work_out(job: Job, series: Series, trials: int = 0, seed: int = 0) -> Worked:
    measured = measure(job, series)
    values = measured.inputs | measured.statistics
    scope = Scope(job.standard, values)
    error, error_percent = (_optional(scope, name) for name in ("error", "error_percent"))
    rests_on = scope.used | measured.scope.used
    uncertainty, budget_lacks = budget(job, measured, scope)
    rule = job.record.decision_rule
    if uncertainty:
        sizes = {
            "u_system": uncertainty.system,
            "u_combined": uncertainty.combined,
            "u_single": uncertainty.single,
            "expanded": uncertainty.expanded,
        }
        values |= {name: size * job.scale for name, size in sizes.items()} | {"k": uncertainty.k}
    if rule != "simple":
        if not uncertainty:
            raise InputError(
                say(
                    '"{rule}" needs an uncertainty budget; add {fields}, or use "simple"',
                    rule=rule,
                    fields=budget_lacks,
                ),
                f"{TOP}decision_rule",
            )
        rests_on |= scope.used | {"coverage"}

    mean, sd, setting = values["mean"], values.get("sd"), values["setting"]
    figures = {
        "mean": mean / job.scale,
        "error": None if error is None else error / job.scale,
        "error_percent": error_percent,
        "sd": None if sd is None else sd / job.scale,
        "cv_percent": None if sd is None or not mean else 100 * sd / abs(mean),
    }
    tabled, limit_lacks = standard_limits(job, series, Scope(job.standard, values), rests_on)
    own = own_limits(job, series, setting, rests_on)
    limits = {kind: limit for kind, limit in (tabled | own).items() if limit.decides}
    guard = job.record.guard_band * uncertainty.expanded if uncertainty and rule != "simple" else 0.0
    deciding = _assess(limits, figures, guard, rule)
    beside = _assess(
        {kind: limit for kind, limit in (own | tabled).items() if limit is not limits.get(kind)},
        figures,
        0.0,
        "simple",
    )
    values |= {f"{kind}_limit": limit.value * job.scale for kind, limit in limits.items()} | (
        {} if error is None else {"error": error}
    )

    kept = () if series.summary else tuple(measured.deliveries[index].value for index in measured.kept)
    outlier = grubbs_outlier(kept, mean / job.scale, figures["sd"])
    result = SeriesResult(
        stage=series.stage,
        channel=series.channel,
        direction=values.get("direction"),
        unit=job.unit,
        setting=setting / float(size_of(job.setting_unit)),
        setting_unit=job.setting_unit,
        label=_label(job, series, values),
        n=int(values["n"]),
        values=kept,
        deliveries=measured.deliveries,
        excluded={exclusion.delivery: exclusion.reason for exclusion in series.exclude},
        outliers=() if outlier is None else (measured.kept[outlier] + 1,),
        evaporation=values.get("evaporation"),
        mean=mean / job.scale,
        error=figures["error"],
        error_percent=error_percent,
        sd=figures["sd"],
        cv_percent=figures["cv_percent"],
        inputs={name: values[name] for name in _read_by_model(measured)},
        steps={
            name: float(plain(value))
            for name, (value, _) in measured.scope.known.items()
            if isinstance(value, float)
        },
        uncertainty=uncertainty,
        budget_lacks=tuple(budget_lacks),
        monte_carlo=monte_carlo(job, measured, uncertainty, trials, seed) if trials and uncertainty else None,
        limits={kind: limits[kind].value if kind in limits else None for kind in KINDS},
        deciding=deciding,
        beside=beside,
        reported=reported(figures, uncertainty, job.standard.rounding, deciding, beside),
        conformance_probability=_probability(deciding.get("systematic"), uncertainty),
        verdict=worst(assessment.verdict for assessment in deciding.values()),
    )
    return Worked(result, values, measured, limit_lacks)


def _optional(scope: Scope, name: str) -> float | None:
    return (
        scope.number(scope.standard.formulas[name].formula, f"formulas.{name}") if scope.given(name) else None
    )


def _assess(
    limits: dict[str, Limit], figures: dict[str, float | None], guard: float, rule: str
) -> dict[str, Assessment]:
    """The decision rule bears on the systematic error; the random error is compared directly."""
    assessments = {}
    for kind, limit in limits.items():
        if (found := figures[compared_figure(kind, limit)]) is not None:
            bound = limit.value if limit.percent is None else limit.percent
            band = guard * bound / limit.value if kind == "systematic" and guard and limit.value else 0.0
            assessments[kind] = Assessment(
                limit, found, bound, bound - band, decide(found, bound, band, rule if band else "simple")
            )
    return assessments


def _probability(systematic: Assessment | None, uncertainty: Budget | None) -> float | None:
    if not systematic or not uncertainty or not systematic.bound:
        return None
    limit = systematic.limit.value
    return conformance_probability(
        systematic.found * limit / systematic.bound, uncertainty.expanded / uncertainty.k, -limit, limit
    )


def _label(job: Job, series: Series, values: dict[str, Value]) -> Message:
    """As much as tells this series from the record's others."""
    record, fit = job.record, job.standard.fit
    parts: list[object] = [
        with_unit(brief(values["setting"] / float(size_of(job.setting_unit)), 9), job.setting_unit)
    ]
    if record.instrument.channels > 1:
        parts.append(say("channel {number}", number=series.channel))
    if fit and "direction" in values:
        parts.append(fit.directions[values["direction"]])
    if job.staged:
        parts.append(words.STAGES[series.stage])
    return Message("{parts}", {"parts": parts})


def _read_by_model(measured: Measured) -> list[str]:
    """The record's own numbers that entered the value."""
    standard = measured.scope.standard
    names: dict[str, None] = {}
    for name in measured.scope.known:
        table = standard.tables.get(name.partition(".")[0])
        names |= dict.fromkeys(
            table.keys
            if table
            else sorted(standard.formulas[name].formula.names)
            if name in standard.formulas
            else ()
        )
    declared = {"reading", "evaporation", *standard.conditions, *standard.attributes}
    return [name for name in names if name in declared and isinstance(measured.inputs.get(name), float)]
