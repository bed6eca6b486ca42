"""A result at a glance, and explained step by step."""

from .._evaluation import Result, words
from .._evaluation.parts import SeriesResult
from .._messages import Figure, Message, say
from .._presentation import budgets, findings, particulars
from .._presentation.tables import DASH, result_tables
from .._quantities import with_unit
from .._rounding import brief
from .console import STYLES, line, t, table

_MARKS = {"met": "✓", "not_met": "✗", "unknown": "?"}
_MOST_DELIVERIES = 100


def show_result(result: Result, *, explain: bool) -> None:
    instrument = result.record.instrument
    line(
        " · ".join(
            t(part)
            for part in (
                result.standard.code,
                particulars.item_name(result),
                instrument.nominal.shown(),
                instrument.model,
                instrument.serial or instrument.asset,
            )
            if part
        ),
        style="bold",
    )
    for one in result_tables(result, merged=True, without=() if explain else ("k", "probability")):
        line()
        if one.title:
            line(one.title, style="bold")
        table(
            [f"{t(column.label)}\n{t(column.unit)}" for column in one.columns],
            [row.cells for row in one.rows],
            left=[i for i, column in enumerate(one.columns) if column.id == "verdict"],
        )
    if result.fits:
        line()
        table(budgets.LINE_HEADINGS, budgets.line_rows(result), left=[0])
        for figure in budgets.line_figures(result):
            line(figure)
    for series in result.series:
        if explain:
            _explain(result, series)
        if series.monte_carlo:
            _monte_carlo(series)
    _checks(result, everything=explain)
    line()
    for statement in [
        *findings.specification(result),
        *(
            [findings.decision_rule(result)]
            if (explain or result.record.decision_rule != "simple") and result.verdict != "not_assessed"
            else []
        ),
    ]:
        line(statement)
    for notice in [one for one in result._notices if explain or one.at_a_glance]:
        line(say("Note: {text}", text=notice.message))
        if notice.remedy:
            line(notice.remedy, indent=2)
    line()
    if len(result._verdicts) > 1:
        line(
            say(
                "{label}: {value}",
                label=words.STAGES["as_found"],
                value=words.VERDICTS[result._verdicts["as_found"]],
            )
        )
    line(
        say("{label}: {value}", label=say("Verdict"), value=t(words.VERDICTS[result.verdict]).upper()),
        style=STYLES.get(result.verdict, "bold yellow"),
    )
    for reason in result._reasons:
        line(reason, indent=2)


def _checks(result: Result, *, everything: bool) -> None:
    shown = [one for one in findings.findings(result) if everything or one.check.status == "not_met"]
    unknown = (
        []
        if everything
        else [one.check.title for one in findings.findings(result) if one.check.status == "unknown"]
    )
    if shown or unknown:
        line()
    for one in shown:
        check = one.check
        status = say(
            "{title} ({details})",
            title=words.STATUSES[check.status],
            details=[*one.standing, str(check.source)],
        )
        line(f"{_MARKS[check.status]} {t(say('{label}: {value}', label=check.title, value=status))}")
        for detail in filter(None, [*one.details, check.advice]):
            line(detail, indent=4)
        if check.deviation:
            line(say("Declared deviation: {reason}", reason=check.deviation), indent=4)
        elif check.status == "not_met" and check.severity == "required" and not check.fails_instrument:
            line(
                say("If this was agreed, declare it under [deviations]: {line}", line=f'{check.id} = "…"'),
                indent=4,
            )
    if unknown:
        line(f"? {t(say('Not recorded, so not checked: {checks}.', checks=unknown))}")


def _step(title: object, name: str, formula: str, value: float, unit: str, source: object = "") -> None:
    line(
        say("{label}: {value}", label=title, value=f"{name} = {t(with_unit(brief(value, 9), unit))}"),
        indent=2,
    )
    if formula:
        line(f"= {formula}  [{source}]", indent=6)


def _explain(result: Result, series: SeriesResult) -> None:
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


def _monte_carlo(series: SeriesResult) -> None:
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
