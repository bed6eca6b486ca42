"""A budget and a fitted line as rows."""

from dataclasses import dataclass
from decimal import Decimal

from .._evaluation import Result, words
from .._evaluation.result_types import Budget, Component, SeriesResult
from .._messages import Figure, Message, say
from .._quantities import with_unit
from .._rounding import brief, figure, place_of, significant, to_place
from .tables import DASH, unit_word

NEGLIGIBLE = 0.05  # per cent of the variance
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


def _three(value: float) -> Figure:
    return _compact(significant(value, 3))


def _compact(number: Decimal) -> Figure:
    return Figure(f"{number:e}") if number and number.adjusted() < -4 else figure(number)


def _dof(dof: float | None) -> Figure:
    return (
        Figure("∞")
        if dof is None
        else Figure(f"{dof:.1e}")
        if dof >= 1e5
        else brief(dof, 4 if dof < 100 else 1)
    )


def budget_rows(series: SeriesResult, budget: Budget) -> list[tuple[object, ...]]:
    """The largest share of the variance first."""
    ranked = sorted(
        (one for one in budget.components if one.standard is not None), key=lambda one: -one.contribution
    )
    return [_row(series, component) for component in ranked]


def _row(series: SeriesResult, component: Component) -> tuple[object, ...]:
    return (
        component.title
        if component.count == 1
        else say("{term} (counted {count} times)", term=component.title, count=component.count),
        words.DISTRIBUTIONS[component.distribution or "normal"],
        with_unit(_three(component.standard or 0.0), component.unit),
        _compact(significant(component.sensitivity, 4).normalize()),
        with_unit(_three(component.contribution), series.unit),
        _dof(component.dof),
        with_unit(figure(to_place(100 * component.share, -1)), "%"),
    )


def budget_total(series: SeriesResult, budget: Budget) -> Message:
    return say(
        "Combined standard uncertainty {combined}; effective degrees of freedom {dof}; k = {k}; U = {expanded}",
        combined=with_unit(_three(budget.combined), series.unit),
        dof=_dof(budget.dof),
        k=series.reported["k"],
        expanded=with_unit(series.reported["expanded"], series.unit),
    )


def budget_parts(series: SeriesResult, budget: Budget) -> Message:
    return say(
        "Standard uncertainty of the measuring system {system}; of a single delivery {single}",
        system=with_unit(_three(budget.system), series.unit),
        single=with_unit(_three(budget.single), series.unit),
    )


def not_evaluated(budgets: list[Budget]) -> Message | None:
    titles = {one.id: one.title for budget in budgets for one in budget.components if one.standard is None}
    return say("Not evaluated: {terms}.", terms=list(titles.values())) if titles else None


def annexed(result: Result) -> list[tuple[SeriesResult, Budget]]:
    """Of the last stage: the lowest, a middle and the highest setting, each with its largest U."""
    stage = list(result.stage_verdicts)[-1]
    largest: dict[float, tuple[SeriesResult, Budget]] = {}
    for series in result.series:
        if (
            series.stage == stage
            and (budget := series.uncertainty)
            and (series.setting not in largest or budget.expanded > largest[series.setting][1].expanded)
        ):
            largest[series.setting] = (series, budget)
    settings = sorted(largest)
    kept = {settings[0], settings[len(settings) // 2], settings[-1]} if settings else set()
    return [entry for setting, entry in sorted(largest.items(), reverse=True) if setting in kept]


@dataclass(frozen=True)
class Annex:
    """One series' budget in full, and the others' contributions beside it."""

    labels: list[Message]
    unit: str
    rows: list[tuple[object, ...]]
    totals: list[tuple[object, list[object]]]
    negligible: Message | None


def annex(chosen: list[tuple[SeriesResult, Budget]]) -> Annex | None:
    if not chosen:
        return None
    series = chosen[0][0]
    given = [{one.id: one for one in other.components if one.standard is not None} for _, other in chosen]
    terms = {name: component for components in reversed(given) for name, component in components.items()}
    small = {
        name: one.title
        for name, one in terms.items()
        if all(own[name].share < NEGLIGIBLE / 100 for own in given if name in own)
    }
    rows = []
    for name, component in sorted(terms.items(), key=lambda term: -term[1].contribution):
        if name in small:
            continue
        title, distribution, standard, sensitivity, _, dof, share = _row(series, component)
        details = (standard, sensitivity, dof, share) if name in given[0] else (DASH,) * 4
        rows.append(
            (
                title,
                distribution,
                *details,
                *(_three(one[name].contribution) if name in one else DASH for one in given),
            )
        )
    totals: list[tuple[object, list[object]]] = [
        (say("Combined standard uncertainty"), [_three(other.combined) for _, other in chosen]),
        (say("Effective degrees of freedom"), [_dof(other.dof) for _, other in chosen]),
        (say("Coverage factor"), [one.reported["k"] for one, _ in chosen]),
        (say("Expanded uncertainty U"), [one.reported["expanded"] for one, _ in chosen]),
    ]
    return Annex(
        [one.label for one, _ in chosen],
        series.unit,
        rows,
        totals,
        say(
            "Evaluated and included, each with less than {share} % of the variance: {terms}.",
            share=brief(NEGLIGIBLE),
            terms=list(small.values()),
        )
        if small
        else None,
    )


def with_uncertainty(value: float, uncertainty: float) -> tuple[Figure, Figure]:
    rounded = significant(uncertainty, 2)
    return figure(to_place(value, place_of(rounded))) if rounded else brief(value), figure(rounded)


def line_rows(result: Result) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    first = result.series[0]
    per_step = (
        say("{unit}/step", unit=first.unit)
        if first.setting_unit == "steps"
        else Message("{a}/{b}", {"a": first.unit, "b": unit_word(first.setting_unit)})
    )
    for line in result.fits:
        name = [
            *(
                [result.standard.fit.directions[line.direction]]
                if line.direction and result.standard.fit
                else []
            ),
            *([words.STAGES[line.stage]] if len(result.stage_verdicts) > 1 else []),
        ]
        slope = [
            Message("{a}\xa0{b}", {"a": value, "b": per_step})
            for value in with_uncertainty(line.slope, line.slope_uncertainty)
        ]
        intercept = [
            with_unit(value, first.unit)
            for value in with_uncertainty(line.intercept, line.intercept_uncertainty)
        ]
        rows.append(
            (
                name or DASH,
                *slope,
                *intercept,
                DASH if line.r_squared is None else figure(to_place(line.r_squared, -6)),
            )
        )
    return rows


def line_figures(result: Result) -> list[Message]:
    """Linearity and reversal error of the last stage."""
    figures = result.line_figures[list(result.stage_verdicts)[-1]]
    labels = {
        "linearity": say("Linearity (largest residual)"),
        "reversal": say("Reversal error between the directions"),
    }
    return [
        say("{label}: {value}", label=labels[name], value=with_unit(brief(value, 3), result.series[0].unit))
        for name, value in figures.items()
    ]
