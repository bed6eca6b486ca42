"""One series explained: each step from reading to verdict, and its Monte Carlo check."""

from .._evaluation import Result, words
from .._evaluation.result_types import SeriesResult
from .._messages import Figure, Message, say
from .._presentation import budgets
from .._presentation.tables import DASH
from .._quantities import with_unit
from .._rounding import brief
from .console import line, t, table

_MOST_DELIVERIES = 100


def _step(title: object, name: str, formula: str, value: float, unit: str, source: object = "") -> None:
    line(
        say("{label}: {value}", label=title, value=f"{name} = {t(with_unit(brief(value, 9), unit))}"),
        indent=2,
    )
    if formula:
        line(f"= {formula}  [{source}]", indent=6)


def show_steps(result: Result, series: SeriesResult) -> None:
    standard, measurement = result.standard, result.standard.measurement
    line()
    line(say("From reading to verdict: {series}", series=series.label), style="bold")
    for name, value in series.inputs.items():
        declared = standard.conditions.get(name) or standard.attributes.get(name)
        title = (
            declared.title if declared else say("Mean reading") if name == "reading" else say("Evaporation")
        )
        _step(title, name, "", value, standard.unit_of(name))
    for name, value in series.steps.items():
        if definition := standard.formulas.get(name):
            _step(definition.title, name, definition.formula.text, value, definition.unit, definition.source)
        elif found := standard.tables.get(name.partition(".")[0]):
            _step(found.title, name, f"{', '.join(found.keys)} → {name}", value, "", found.source)
        elif (condition := standard.conditions.get(name)) and condition.assume:
            _step(condition.title, name, condition.assume.text, value, condition.unit, condition.source)
    if series.values:
        line()
        unit = result.record.series[result.series.index(series)].unit
        rows = [
            (
                f"{number}{'*' * (number in series.excluded)}",
                brief(one.reading, 12),
                brief(one.factor, 9) if one.factor else DASH,
                brief(one.value, 9),
            )
            for number, one in enumerate(series.deliveries[:_MOST_DELIVERIES], 1)
        ]
        table(
            [
                say("No."),
                f"{t(say('Reading'))} / {unit}",
                say("Factor"),
                f"{t(measurement.title)} / {series.unit}",
            ],
            rows,
            indent=2,
        )
        if len(series.deliveries) > _MOST_DELIVERIES:
            line(say("… and {count} more", count=len(series.deliveries) - _MOST_DELIVERIES), indent=2)
    line()
    _step(say("Mean value"), "mean", "", series.mean, series.unit)
    if series.sd is not None:
        _step(say("Standard deviation"), "s", "", series.sd, series.unit)
    for name, unit in (("error", series.unit), ("error_percent", "%")):
        if (error := getattr(series, name)) is not None:
            _step(
                standard.formulas[name].title,
                name,
                standard.formulas[name].formula.text,
                error,
                unit,
                standard.formulas[name].source,
            )
    if budget := series.uncertainty:
        line()
        table(budgets.BUDGET_HEADINGS, budgets.budget_rows(series, budget), left=[0, 1], indent=2)
        for sentence in filter(
            None,
            (
                budgets.budget_total(series, budget),
                budgets.budget_parts(series, budget),
                budgets.not_evaluated([budget]),
            ),
        ):
            line(sentence, indent=2)
    line()
    for kind, held in series.deciding.items():
        unit = series.unit if held.limit.percent is None else "%"
        compared = say(
            "found {found}, needed {sign} {required}",
            found=with_unit(brief(abs(held.found)), unit),
            sign="≤",
            required=with_unit(brief(held.acceptance), unit),
        )
        title = standard.formulas["error"].title if kind == "systematic" else say("Random error")
        line(
            say(
                "{label}: {value}",
                label=title,
                value=Message(
                    "{compared} → {verdict}", {"compared": compared, "verdict": words.VERDICTS[held.verdict]}
                ),
            ),
            indent=2,
        )
        line(f"= {held.limit.formula}  [{t(held.limit.clause)}]", indent=6)


def show_monte_carlo(series: SeriesResult) -> None:
    if trial := series.monte_carlo:
        places = len(series.reported["mean"].partition(".")[2]) + 1
        ours, gum = (
            with_unit(
                Message(
                    "{low} … {high}",
                    {"low": Figure(f"{low:.{places}f}"), "high": Figure(f"{high:.{places}f}")},
                ),
                series.unit,
            )
            for low, high in (trial.interval, trial.gum_interval)
        )
        line()
        line(
            say(
                "Monte Carlo, {series}: {trials} trials, seed {seed}",
                series=series.label,
                trials=trial.trials,
                seed=trial.seed,
            ),
            style="bold",
        )
        line(
            say(
                "Standard uncertainty {u}; {probability} % interval {interval}; by the GUM {gum}",
                u=DASH if trial.standard is None else with_unit(brief(trial.standard, 3), series.unit),
                probability=brief(trial.probability),
                interval=ours,
                gum=gum,
            ),
            indent=2,
        )
        tolerance = with_unit(brief(trial.tolerance), series.unit)
        line(
            say("The two agree within the numerical tolerance of {tolerance}.", tolerance=tolerance)
            if trial.agrees
            else say(
                "The two differ by more than the numerical tolerance of {tolerance}. The verdict uses the GUM's U.",
                tolerance=tolerance,
            ),
            indent=2,
        )
