"""The terms of a calibration's budget: the standard's own, and the equipment's resolution and drift."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..._ground.formula import Formula, Value
from ..._ground.messages import Message, Text, say
from ..._standard import Standard
from ..._standard.sections import Term


@dataclass(frozen=True)
class BudgetTerm:
    """`place` is the standard's entry that it comes from."""

    term: Term
    title: Text | Message
    place: str


def budget_terms(standard: Standard, names: Mapping[str, Value]) -> dict[str, BudgetTerm]:
    terms = {name: BudgetTerm(term, term.title, f"budget.{name}") for name, term in standard.budget.items()}
    if not standard.measurement.all_equipment_terms:
        return terms
    counted = standard.rests_on(name for term in standard.budget.values() for name in _sized_by(term))
    removed = {place for overlay in standard.overlays for place in overlay.removed}
    for accuracy in list(terms.values()):
        for figure, further in _beside_accuracy(standard, accuracy):
            name = figure.replace(".", "_")
            if figure in names and figure not in counted and f"budget.{name}" not in removed:
                terms.setdefault(name, further)
    return terms


def _sized_by(term: Term) -> set[str]:
    formula = term.standard or term.half_width
    return {term.stated_in or "", *(formula.names if formula else ())}


def _beside_accuracy(standard: Standard, accuracy: BudgetTerm) -> Iterator[tuple[str, BudgetTerm]]:
    """They act where the accuracy does. Each comes with the name of the figure that gives its size."""
    role, _, part = (accuracy.term.stated_in or "").partition(".")
    if part != "accuracy" or role not in standard.equipment:
        return
    term, equipment = accuracy.term, standard.equipment[role].title
    shared: dict[str, Any] = {
        "title": term.title,
        "source": term.source,
        "acts_on": term.acts_on,
        "when": term.when,
    }
    resolution = Term.model_construct(half_width=Formula(f"{role}.resolution / 2"), **shared)
    title = say("{equipment}: resolution", equipment=equipment)
    yield f"{role}.resolution", BudgetTerm(resolution, title, accuracy.place)
    drift = Term.model_construct(stated_in=f"{role}.drift", **shared)
    title = say("{equipment}: drift", equipment=equipment)
    yield f"{role}.drift", BudgetTerm(drift, title, accuracy.place)
