"""A budget and a fitted line as rows."""

from decimal import Decimal

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import Budget, Component, Line, SeriesResult
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief, figure, place_of, significant, to_place
from ..wording import labelled
from .result_tables import DASH, unit_word

BUDGET_HEADINGS = (
    say("Source of uncertainty"),
    say("Distribution"),
    say("Standard uncertainty"),
    say("Sensitivity coefficient"),
    say("Contribution"),
    say("Degrees of freedom"),
    say("Share"),
)
LINE_HEADINGS = (
    say("Direction"),
    say("Slope"),
    say("u of the slope"),
    say("Intercept"),
    say("u of the intercept"),
    "R²",
)
LINE_FIGURES = {
    "linearity": say("Linearity (largest residual)"),
    "reversal": say("Reversal error between the directions"),
}


def _three(value: float) -> Figure:
    return compactly(significant(value, 3))


def compactly(number: Decimal) -> Figure:
    return Figure(f"{number:e}") if number and number.adjusted() < -4 else figure(number)


def _dof(dof: float | None) -> Figure:
    if dof is None:
        return Figure("∞")
    if dof >= 1e5:
        return Figure(f"{dof:.1e}")
    return brief(dof, 4 if dof < 100 else 1)


def budget_rows(series: SeriesResult, budget: Budget) -> list[tuple[object, ...]]:
    """The largest share of the variance first."""
    evaluated = [one for one in budget.components if one.standard is not None]
    return [_row(series, one) for one in sorted(evaluated, key=lambda one: -one.contribution)]


def component_title(component: Component) -> object:
    title = component.title
    if component.count > 1:
        title = say("{term} (× {count})", term=title, count=component.count)
    if component.unconfirmed:
        title = say("{title} ({details})", title=title, details=term_labels.GRADES["unconfirmed"])
    return title


def _row(series: SeriesResult, component: Component) -> tuple[object, ...]:
    return (
        component_title(component),
        term_labels.DISTRIBUTIONS[component.distribution or "normal"],
        with_unit(_three(component.standard or 0.0), component.unit),
        compactly(significant(component.sensitivity, 4).normalize()),
        with_unit(_three(component.contribution), series.unit),
        _dof(component.dof),
        with_unit(figure(to_place(100 * component.share, -1)), "%"),
    )


def budget_total(series: SeriesResult, budget: Budget) -> Message:
    total = say(
        "Combined standard uncertainty {combined}; effective degrees of freedom {dof}; k = {k}; U = {expanded}",
        combined=with_unit(_three(budget.combined), series.unit),
        dof=_dof(budget.dof),
        k=series.reported["k"],
        expanded=with_unit(series.reported["expanded"], series.unit),
    )
    if budget.raised_to_cmc:
        return say("{title} ({details})", title=total, details=say("The laboratory's CMC"))
    return total


def budget_parts(series: SeriesResult, budget: Budget) -> Message:
    return say(
        "Standard uncertainty of the measuring system {system}; of a single delivery {single}",
        system=with_unit(_three(budget.system), series.unit),
        single=with_unit(_three(budget.single), series.unit),
    )


def not_evaluated(budgets: list[Budget]) -> Message | None:
    titles = {one.id: one.title for budget in budgets for one in budget.components if one.standard is None}
    return say("Not evaluated: {terms}.", terms=list(titles.values())) if titles else None


def annexed(result: Evaluation) -> list[tuple[SeriesResult, Budget]]:
    """Of the last stage: the highest, a middle and the lowest setting, each with its largest U."""
    last_stage = max((series.stage for series in result.series), default="")
    budgeted = [
        (one, one.uncertainty) for one in result.series if one.stage == last_stage and one.uncertainty
    ]
    largest = {
        series.setting: (series, budget)
        for series, budget in sorted(budgeted, key=lambda pair: pair[1].expanded)
    }
    settings = sorted(largest)
    kept = {settings[0], settings[len(settings) // 2], settings[-1]} if settings else set()
    return [largest[setting] for setting in sorted(kept, reverse=True)]


def with_uncertainty(value: float, uncertainty: float) -> tuple[Figure, Figure]:
    rounded = significant(uncertainty, 2)
    return figure(to_place(value, place_of(rounded))) if rounded else brief(value), figure(rounded)


def line_name(result: Evaluation, line: Line) -> list[object]:
    name: list[object] = []
    if line.direction and result.standard.fit:
        name.append(result.standard.fit.directions[line.direction])
    if len(result.stage_verdicts) > 1:
        name.append(term_labels.STAGES[line.stage])
    return name


def line_rows(result: Evaluation) -> list[tuple[object, ...]]:
    return [_line_row(result, line) for line in result.fits]


def _line_row(result: Evaluation, line: Line) -> tuple[object, ...]:
    first = result.series[0]
    per_step = Message("{a}/{b}", {"a": first.unit, "b": unit_word(first.setting_unit)})
    if first.setting_unit == "steps":
        per_step = say("{unit}/step", unit=first.unit)
    slope = with_uncertainty(line.slope, line.slope_uncertainty)
    intercept = with_uncertainty(line.intercept, line.intercept_uncertainty)
    return (
        line_name(result, line) or DASH,
        *(Message("{a}\xa0{b}", {"a": value, "b": per_step}) for value in slope),
        *(with_unit(value, first.unit) for value in intercept),
        DASH if line.r_squared is None else figure(to_place(line.r_squared, -6)),
    )


def line_figures(result: Evaluation) -> list[Message]:
    """Linearity and reversal error of the last stage."""
    if not result.fits:
        return []
    figures = result.line_figures[list(result.stage_verdicts)[-1]]
    unit = result.series[0].unit
    return [labelled(LINE_FIGURES[name], with_unit(brief(value, 3), unit)) for name, value in figures.items()]
