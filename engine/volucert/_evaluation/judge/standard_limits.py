"""The limits that a standard's own sets give at one point."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..._ground.formula.values import Missing
from ..._ground.messages import Message
from ..._standard.scope import Scope
from ..._standard.sections.judgement import LimitSet
from ..._standard.standard import Standard
from ..measure.model_value import lacking
from ..result_types import Limit

KINDS = ("systematic", "random")


@dataclass(frozen=True)
class LimitQuery:
    """`scope` has the point's values. The sets of places are those of the standard's entries."""

    scope: Scope
    setting: float
    of_the_measurement: frozenset[str] = frozenset()
    rests_on: frozenset[str] = frozenset()
    unconfirmed: frozenset[str] = frozenset()
    uses_fallback: bool = False
    is_adopted: bool = False
    lacks_evidence: Callable[[Missing], bool] = lambda missing: False


@dataclass(frozen=True)
class TabledLimits:
    limits: dict[str, Limit]
    lacks: Message | None
    masks_random: bool


def standard_limits(query: LimitQuery) -> TabledLimits:
    sets = _applicable_sets(query)
    first = _first_with_a_value(sets)
    later = [] if len(first.limits) == len(KINDS) else [one for one in sets if one.limits]
    limits = _with_inherited(first, later)
    masks_random = "random" not in limits and any("random" in one.limits for one in later)
    return TabledLimits(limits, first.lacks, masks_random)


@dataclass(frozen=True)
class _LookUp:
    limits: dict[str, Limit]
    lacks: Message | None = None
    layer: int = 0


def _first_with_a_value(sets: Iterator[_LookUp]) -> _LookUp:
    """Or none, with the first thing that was lacking."""
    lacks = None
    for found in sets:
        if found.limits:
            return found
        lacks = lacks or found.lacks
    return _LookUp({}, lacks)


def _with_inherited(first: _LookUp, later: list[_LookUp]) -> dict[str, Limit]:
    """An overlay that sets one kind of limit keeps the other. Within one standard, a set is used whole."""
    limits = {}
    for kind in KINDS:
        others = [one for one in later if kind in one.limits]
        if kind in first.limits:
            limits[kind] = first.limits[kind]
        elif any(one.layer < first.layer for one in others):
            limits[kind] = others[0].limits[kind]
    return limits


def _applicable_sets(query: LimitQuery) -> Iterator[_LookUp]:
    scope = query.scope
    for name, entry in scope.standard.limits.items():
        if entry.fallback and not query.uses_fallback:
            continue
        place = f"limits.{name}"
        scope.used = {place, *query.rests_on}
        try:
            if entry.when and not scope.holds(entry.when, place):
                continue
            limits = _limits_of_set(query, place, entry)
        except Missing as missing:
            yield _LookUp({}, lacking(scope.standard, missing) if missing.names else None)
            if query.lacks_evidence(missing):
                return  # leaving a value out is no way to a later set, which may be wider
            continue
        is_unconfirmed = any(limit.unconfirmed for limit in limits.values())
        if not (entry.only_if_confirmed and is_unconfirmed):
            yield _LookUp(limits, layer=scope.standard.layer_of(place))


def _limits_of_set(query: LimitQuery, place: str, entry: LimitSet) -> dict[str, Limit]:
    """Raises Missing where neither kind has a value."""
    found: dict[str, Limit] = {}
    lacked: list[str] = []
    scope = query.scope
    behind_the_set = scope.used
    for kind in KINDS:
        scope.used = set(behind_the_set)
        try:
            found[kind] = _tabled(query, place, entry, kind)
        except Missing as missing:
            lacked += missing.names
    if not found:
        raise Missing(*dict.fromkeys(lacked))
    return found


def _tabled(query: LimitQuery, place: str, entry: LimitSet, kind: str) -> Limit:
    scope = query.scope
    relative = getattr(entry, f"{kind}_percent")
    formula = getattr(entry, kind) or relative
    if not formula:
        raise Missing
    size = scope.number(formula, place)
    if size <= 0:
        raise scope.fault(place, f"gives a limit of {size:g}; a limit must be above 0")
    layer, clause = _decided_by(scope.standard, place, scope.used - query.of_the_measurement)
    return Limit(
        value=size * query.setting / 100 if relative else size,
        percent=size if relative else None,
        origin="standard",
        clause=clause,
        layer=layer,
        formula=formula.text,
        reference_only=entry.reference_only and not query.is_adopted,
        unconfirmed=tuple(sorted(query.unconfirmed & scope.used)),
        rests_on=frozenset(scope.used),
    )


def _decided_by(standard: Standard, place: str, used: set[str]) -> tuple[int, str]:
    """The set's layer and source; or those of the tables and formulas that a later overlay put under it."""
    figures = sorted(one for one in used if one.startswith(("tables.", "formulas.")))
    layer = max(map(standard.layer_of, [place, *figures]))
    deciding = [one for one in figures if standard.layer_of(one) == layer]
    if standard.layer_of(place) == layer:
        deciding = [place]
    return layer, "; ".join(dict.fromkeys(str(standard.sources[one]) for one in deciding))
