"""One series explained: each step from reading to verdict, and its Monte Carlo check."""

from collections.abc import Iterator

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import MonteCarlo, SeriesResult
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..results import budgets
from ..results.result_tables import DASH
from ..wording import labelled
from .blocks import BLANK, Block, Paragraph, TextTable

_MOST_DELIVERIES = 100
_RECORDED = {"reading": say("Mean reading"), "evaporation": say("Evaporation")}


def step_blocks(result: Evaluation, index: int) -> Iterator[Block]:
    series = result.series[index]
    yield BLANK
    yield Paragraph(say("From reading to verdict: {series}", series=series.label), bold=True)
    yield from _model(result, series)
    yield from _deliveries(result, series, result.record.series[index].unit)
    yield from _statistics(result, series)
    yield from _budget(series)
    yield from _comparisons(result, series)


def _step(
    title: object, name: str, value: float, unit: str, formula: str = "", source: object = ""
) -> Iterator[Block]:
    shown = Message("{name} = {value}", {"name": name, "value": with_unit(brief(value, 9), unit)})
    yield Paragraph(labelled(title, shown), indent=2)
    if formula:
        yield _origin(formula, str(source))


def _origin(formula: str, source: object) -> Paragraph:
    return Paragraph(Message("= {formula}  [{source}]", {"formula": formula, "source": source}), indent=6)


def _model(result: Evaluation, series: SeriesResult) -> Iterator[Block]:
    standard = result.standard
    for name, value in series.inputs.items():
        yield from _step(
            _RECORDED.get(name) or standard.declared[name].title, name, value, standard.unit_of(name)
        )
    for name, value in series.steps.items():
        definition, condition = standard.formulas.get(name), standard.conditions.get(name)
        table = standard.tables.get(name.partition(".")[0])
        if definition:
            yield from _step(
                definition.title, name, value, definition.unit, definition.formula.text, definition.source
            )
        elif table:
            yield from _step(table.title, name, value, "", f"{', '.join(table.keys)} → {name}", table.source)
        elif condition and condition.assume:
            yield from _step(
                condition.title, name, value, condition.unit, condition.assume.text, condition.source
            )


def _deliveries(result: Evaluation, series: SeriesResult, unit: str) -> Iterator[Block]:
    if not series.values:
        return
    observed = [column for column in result.columns if column.id in series.deliveries[0].observations]
    headings = [
        say("No."),
        _over(say("Reading"), unit),
        *(_over(column.title, column.unit) for column in observed),
        say("Factor"),
        _over(result.standard.measurement.title, series.unit),
    ]
    rows = []
    for number, one in enumerate(series.deliveries[:_MOST_DELIVERIES], 1):
        observations = [brief(one.observations[column.id], 9) for column in observed]
        factor = brief(one.factor, 9) if one.factor else DASH
        mark = "*" if number in series.excluded else ""
        rows.append((f"{number}{mark}", brief(one.reading, 12), *observations, factor, brief(one.value, 9)))
    yield BLANK
    yield TextTable(headings, rows, indent=2)
    if len(series.deliveries) > _MOST_DELIVERIES:
        yield Paragraph(say("… and {count} more", count=len(series.deliveries) - _MOST_DELIVERIES), indent=2)


def _over(title: object, unit: str) -> object:
    return Message("{title} / {unit}", {"title": title, "unit": unit}) if unit else title


def _statistics(result: Evaluation, series: SeriesResult) -> Iterator[Block]:
    yield BLANK
    yield from _step(say("Mean value"), "mean", series.mean, series.unit)
    if series.sd is not None:
        yield from _step(say("Standard deviation"), "s", series.sd, series.unit)
    figures = [("error", series.error, series.unit), ("error_percent", series.error_percent, "%")]
    figures += [(column.id, series.columns.get(column.id), column.unit) for column in result.columns]
    for name, value, unit in figures:
        definition = result.standard.formulas.get(name)
        if value is not None and definition:
            yield from _step(definition.title, name, value, unit, definition.formula.text, definition.source)


def _budget(series: SeriesResult) -> Iterator[Block]:
    budget = series.uncertainty
    if not budget:
        return
    yield BLANK
    yield TextTable(budgets.BUDGET_HEADINGS, budgets.budget_rows(series, budget), left=[0, 1], indent=2)
    sentences = (
        budgets.budget_total(series, budget),
        budgets.budget_parts(series, budget),
        budgets.not_evaluated([budget]),
    )
    yield from (Paragraph(sentence, indent=2) for sentence in sentences if sentence)


def _comparisons(result: Evaluation, series: SeriesResult) -> Iterator[Block]:
    yield BLANK
    for kind, held in series.deciding.items():
        unit = series.unit if held.limit.percent is None else "%"
        compared = say(
            "{found}, where at most {required} is allowed",
            found=with_unit(brief(abs(held.found)), unit),
            required=with_unit(brief(held.acceptance), unit),
        )
        title = result.standard.formulas["error"].title if kind == "systematic" else say("Random error")
        outcome = Message(
            "{compared} → {verdict}", {"compared": compared, "verdict": term_labels.VERDICTS[held.verdict]}
        )
        yield Paragraph(labelled(title, outcome), indent=2)
        yield _origin(held.limit.formula, held.limit.clause)


def monte_carlo_blocks(series: SeriesResult) -> Iterator[Block]:
    trial = series.monte_carlo
    if not trial:
        return
    heading = say(
        "Monte Carlo, {series}: {trials} trials, seed {seed}",
        series=series.label,
        trials=trial.trials,
        seed=trial.seed,
    )
    figures = say(
        "Standard uncertainty {u}; {probability} % interval {interval}; by the GUM {gum}",
        u=DASH if trial.standard is None else with_unit(brief(trial.standard, 3), series.unit),
        probability=brief(trial.probability),
        interval=_interval(series, *trial.interval),
        gum=_interval(series, *trial.gum_interval),
    )
    yield from (BLANK, Paragraph(heading, bold=True), Paragraph(figures, indent=2))
    yield Paragraph(_agreement(trial, series.unit), indent=2)


def _interval(series: SeriesResult, low: float, high: float) -> Message:
    places = len(series.reported["mean"].partition(".")[2]) + 1
    ends = {"low": Figure(f"{low:.{places}f}"), "high": Figure(f"{high:.{places}f}")}
    return with_unit(Message("{low} … {high}", ends), series.unit)


def _agreement(trial: MonteCarlo, unit: str) -> Message:
    tolerance = with_unit(brief(trial.tolerance), unit)
    if trial.agrees:
        return say("The two agree within the numerical tolerance of {tolerance}.", tolerance=tolerance)
    return say(
        "The two differ by more than the numerical tolerance of {tolerance}. The verdict uses the GUM's U.",
        tolerance=tolerance,
    )
