"""The budget as a certificate's annex prints it: one table, whose figures add up to the U of the results."""

import math
from dataclasses import dataclass

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import Budget, Component, SeriesResult
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief, figure, place_of, significant, to_place
from .budgets import annexed, compactly, component_title
from .decimals import lined_up
from .findings import listed
from .result_tables import DASH

NEGLIGIBLE = 0.05  # per cent of the variance
_MOST_DEGREES = 10_000
_Terms = dict[str, Component]


@dataclass(frozen=True)
class Annex:
    """One series' budget in full, and the others' contributions beside it."""

    labels: list[Message]
    headings: list[object]
    unit: str
    rows: list[tuple[object, ...]]
    totals: list[tuple[object, list[object]]]
    negligible: Message | None


def annex(result: Evaluation) -> Annex | None:
    chosen = annexed(result)
    if not chosen:
        return None
    budgets = [budget for _, budget in chosen]
    given = [{one.id: one for one in budget.components if one.standard is not None} for budget in budgets]
    terms = {name: term for own in reversed(given) for name, term in own.items()}
    ranked = sorted(terms.values(), key=lambda term: -term.contribution)
    small = [
        term
        for term in ranked
        if all(own[term.id].share < NEGLIGIBLE / 100 for own in given if term.id in own)
    ]
    place = min(place_of(significant(budget.combined, 3)) for budget in budgets)
    rows = [_row(term, given, place) for term in ranked if term not in small]
    if small:
        rows.append(_others(small, given, place))
    columns = [lined_up(column) for column in zip(*rows, strict=True)]
    return Annex(
        labels=[series.label for series, _ in chosen],
        headings=[_heading(result, series) for series, _ in chosen],
        unit=chosen[0][0].unit,
        rows=list(zip(*columns, strict=True)),
        totals=_totals(chosen, place),
        negligible=say("Other terms: {terms}.", terms=listed([term.title for term in small]))
        if small
        else None,
    )


def _heading(result: Evaluation, series: SeriesResult) -> object:
    setting = with_unit(*series.printed_setting)
    if result.record.instrument.channels == 1:
        return setting
    return Message(
        "{setting}\n{ch}\xa0{number}", {"setting": setting, "ch": say("Ch."), "number": series.channel}
    )


def _row(term: Component, given: list[_Terms], place: int) -> tuple[object, ...]:
    details: tuple[object, ...] = (DASH,) * 4
    if term.id in given[0]:
        details = (
            with_unit(compactly(significant(term.standard or 0.0, 3)), term.unit),
            compactly(significant(term.sensitivity, 4)),
            _degrees(term.dof),
            _share(term.share),
        )
    contributions = [
        figure(to_place(own[term.id].contribution, place)) if term.id in own else DASH for own in given
    ]
    return (
        component_title(term),
        term_labels.DISTRIBUTIONS[term.distribution or "normal"],
        *details,
        *contributions,
    )


def _others(small: list[Component], given: list[_Terms], place: int) -> tuple[object, ...]:
    own_terms = [[own[term.id] for term in small if term.id in own] for own in given]
    together = [math.hypot(*(term.contribution for term in terms)) for terms in own_terms]
    share = _share(sum(term.share for term in own_terms[0]))
    return (
        say("Other terms"),
        DASH,
        DASH,
        DASH,
        DASH,
        share,
        *(figure(to_place(one, place)) for one in together),
    )


def _share(share: float) -> Figure:
    return figure(to_place(100 * share, -1))


def _degrees(dof: float | None) -> object:
    if dof is None:
        return "∞"
    if dof > _MOST_DEGREES:
        return f">{_MOST_DEGREES}"
    return Figure(brief(round(dof, 1 if dof < 10 else 0)))


def _totals(chosen: list[tuple[SeriesResult, Budget]], place: int) -> list[tuple[object, list[object]]]:
    budgets = [budget for _, budget in chosen]
    totals: list[tuple[object, list[object]]] = [
        (say("Combined standard uncertainty"), [figure(to_place(one.combined, place)) for one in budgets]),
        (say("Effective degrees of freedom"), [_degrees(one.dof) for one in budgets]),
        (say("Coverage factor"), [series.reported["k"] for series, _ in chosen]),
    ]
    if any(one.raised_to_cmc for one in budgets):
        worked_out: list[object] = [figure(to_place(one.k * one.combined, place)) for one in budgets]
        totals.append((say("Expanded uncertainty from this budget"), worked_out))
        totals.append((say("The laboratory's CMC"), [brief(one.cmc) if one.cmc else DASH for one in budgets]))
    totals.append((say("Expanded uncertainty U"), [series.reported["expanded"] for series, _ in chosen]))
    return totals
