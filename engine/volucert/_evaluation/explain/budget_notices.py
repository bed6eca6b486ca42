"""Notices on the uncertainty budget, and on the equipment's figures behind it."""

from collections.abc import Iterator, Sequence

from ..._ground.messages import say
from ..._ground.rounding import brief
from ..calibration import Calibration
from ..result_types import Notice, SeriesResult
from .limit_notices import how_to_confirm
from .sentences import all_of


def about_budget(calibration: Calibration, series: SeriesResult) -> Iterator[Notice]:
    if not series.uncertainty:
        remedy = say("For one, add: {fields}", fields=series.budget_lacks) if series.budget_lacks else None
        yield Notice("no_budget", say("There is no uncertainty budget."), remedy, on_certificate=False)
    elif series.uncertainty.raised_to_cmc:
        raised = say(
            "{series}: U is raised to the laboratory's calibration and measurement capability (CMC).",
            series=series.label,
        )
        yield Notice("cmc", raised)
    components = series.uncertainty.components if series.uncertainty else ()
    used = {calibration.terms[component.id].term.stated_in for component in components}
    if components and "uncertainty.repeatability" in calibration.stated.keys() - used:
        unused = say(
            "The pooled repeatability is not used for a series that has enough readings of its own, or that scatters far more."
        )
        yield Notice("pooled_unused", unused, on_certificate=False)
    if series.sd is None and series.limits["random"]:
        no_sd = say(
            "{series}: one reading gives no standard deviation, so the random error is not assessed.",
            series=series.label,
        )
        yield Notice("no_sd", no_sd, on_certificate=series.superseded, at_a_glance=series.superseded)


def about_equipment(calibration: Calibration) -> Iterator[Notice]:
    standard = calibration.standard
    for role in calibration.used_equipment:
        equipment, title = calibration.record.equipment.get(role), standard.equipment[role].title
        if not equipment:
            continue
        if equipment.accuracy and not equipment.accuracy.size.number:
            message = say(
                "{equipment}: its uncertainty is stated as 0, so U may be too small.", equipment=title
            )
            yield Notice("zero_uncertainty", message)
        if not equipment.range or f"{role}.range" in calibration.names:
            continue
        if any(f"{role}.range" in standard.read_by(rule) for rule in standard.rules.values()):
            message = say(
                "{equipment}: its range, “{range}”, cannot be read, so the loads were not checked against it.",
                equipment=title,
                range=equipment.range,
            )
            remedy = say("Write the largest load with its unit, such as {example}.", example="220 g")
            yield Notice("range_not_read", message, remedy, on_certificate=False)


def about_unconfirmed_terms(calibration: Calibration, results: Sequence[SeriesResult]) -> Iterator[Notice]:
    budgets = [one.uncertainty for one in results if one.uncertainty]
    by_series = [[term for term in budget.components if term.unconfirmed] for budget in budgets]
    terms = {term.id: term for own in by_series for term in own}
    if not terms:
        return
    share = max(sum(term.share for term in own) for own in by_series)
    message = say(
        "The uncertainty includes terms that have not been checked against the standard's text: {terms}. They make up as much as {share} % of its variance.",
        terms=all_of([term.title for term in terms.values()]),
        share=brief(100 * share, 2),
    )
    places = {place for term in terms.values() for place in term.unconfirmed}
    yield Notice("unconfirmed_terms", message, how_to_confirm(calibration, places))
