"""Formulas that will stop when a record is evaluated."""

import random
from collections.abc import Iterator, Mapping, Sequence

from ..._ground.formula.expression import Formula
from ..._ground.formula.values import Missing, Value
from ..._ground.messages import say
from ..._standard.search import found_in
from ..._standard.standard import Standard
from .made_up_values import Domain, domains, inputs_of
from .sweep_finding import SweepFinding
from .sweep_points import SweepPoint
from .tried_limits import Stopped, TriedLimits, WatchedScope, grouped

_MOST_POINTS = 30
_OTHER_VALUES = 30
_CONDITIONS = ("when", "require", "fail_stands_if", "is_filled")


def stop_finding(stopped: Stopped, example: SweepPoint | None) -> SweepFinding:
    """It changes no verdict, since the record that it stops gets none."""
    message = say("this will stop the evaluation of a record: {reason}", reason=stopped.reason)
    return SweepFinding(message, stopped.place, example=example)


def stopping_formulas(standard: Standard, tried: Sequence[TriedLimits]) -> Iterator[SweepFinding]:
    yield from (stop_finding(one.stopped, one.point) for one in tried if one.stopped)
    points = _some_points(tried)
    for place, when, formula in _uses(standard):
        names = inputs_of(standard, [*filter(None, [when]), formula])
        seen = set()
        for point in points:
            own = tuple((name, value) for name, value in point.names.items() if name in names)
            if own not in seen and (
                stopped := _always_stops(
                    standard, place, when, formula, domains(standard, names, point), dict(own)
                )
            ):
                yield stop_finding(stopped, point)
                break
            seen.add(own)


def _some_points(tried: Sequence[TriedLimits]) -> list[SweepPoint]:
    """The planned settings of one instrument of each variant, with a limit if any has one."""
    points = []
    for of_variant in grouped(tried, lambda one: one.point.variant):
        chosen = next((one for one in of_variant if one.limits), of_variant[0]).point.instrument
        points += [
            one.point
            for one in of_variant
            if one.point.instrument == chosen and one.point.planned is not None
        ]
    return points[:: 1 + len(points) // _MOST_POINTS]


def _uses(standard: Standard) -> Iterator[tuple[str, Formula | None, Formula]]:
    """Each place where the engine works a formula out, with the `when` that guards it."""
    formulas = dict(found_in(standard, Formula))
    for place, formula in formulas.items():
        if not place.startswith(("formulas.", "limits.", "intended.")):
            owner, _, key = place.rpartition(".")
            yield place, None if key == "when" else formulas.get(f"{owner}.when"), formula
    shown = [name for summary in standard.summaries.values() for name in summary.columns]
    shown += [further.of for further in standard.results.values()]
    for name in ("value", "error", "error_percent", *standard.own_columns, *shown):
        if name in standard.formulas:
            yield f"formulas.{name}.formula", None, standard.formulas[name].formula


def _always_stops(
    standard: Standard,
    place: str,
    when: Formula | None,
    formula: Formula,
    inputs: Mapping[str, Domain],
    own: Mapping[str, Value],
) -> Stopped | None:
    """The values are made up, so a calculation that fails is tried again with others."""
    chance = random.Random(0)
    values = {name: domain.usual for name, domain in inputs.items()}
    first = _stops(standard, place, when, formula, values)
    for _ in range(_OTHER_VALUES if first and not first.is_ill_formed else 0):
        others = {name: _scattered(value, chance) for name, value in values.items()}
        if not _stops(standard, place, when, formula, {**others, **own}):
            return None
    return first


def _scattered(value: Value, chance: random.Random) -> Value:
    if isinstance(value, tuple):
        return tuple(_scattered(item, chance) for item in value)
    return (value or 1.0) * 10 ** chance.uniform(-2, 2) if isinstance(value, float) else value


def _stops(
    standard: Standard, place: str, when: Formula | None, formula: Formula, values: Mapping[str, Value]
) -> Stopped | None:
    scope = WatchedScope(standard, values)
    try:
        if scope.applies(when, place):
            work_out = scope.holds if place.endswith(_CONDITIONS) else scope.number
            work_out(formula, place)
    except Missing:
        return None
    except Stopped as stopped:
        return stopped
    return None
