"""A standard's limits at each point of the sweep."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass

from ..._ground.errors import InputError
from ..._ground.formula.values import CalculationError, Missing, Value
from ..._standard.scope import Scope
from ..._standard.standard import Standard
from ..judge.standard_limits import LimitQuery, standard_limits
from ..result_types import Limit
from .made_up_values import inputs_of, usual_values
from .sweep_finding import OwnEntries
from .sweep_points import SweepPoint, limit_formulas, swept_names


class Stopped(InputError):
    """A formula that gives no value. It is `ill_formed` if it would stop whatever the numbers are."""

    def __init__(self, place: str, reason: object) -> None:
        super().__init__(str(reason), place)
        self.place, self.reason = place, str(reason)
        self.is_ill_formed = not isinstance(reason, CalculationError)


class WatchedScope(Scope):
    """Notes the tables that had no row, and tells why a formula stops."""

    def __init__(self, standard: Standard, values: Mapping[str, Value]) -> None:
        super().__init__(standard, values)
        self.missed: set[str] = set()

    def get(self, name: str) -> Value:
        try:
            return super().get(name)
        except Missing as missing:
            self.missed.update(place for place in missing.names if place.startswith("tables."))
            raise

    def fault(self, place: str, reason: object) -> InputError:
        return Stopped(place, reason)

    def rows_of(self, place: str) -> set[str]:
        """The places of the rows that this table has for the point."""
        name = place.removeprefix("tables.")
        try:
            numbers = self.standard.tables[name].rows_at(self.keys_of(name))
        except (Missing, ValueError, TypeError):
            return set()
        return {f"{place}.rows[{number}]" for number in numbers}


@dataclass(frozen=True)
class TriedLimits:
    """`rows` are, by kind of limit, the tables' rows that gave it. `missed` are the tables that had none."""

    point: SweepPoint
    limits: Mapping[str, Limit]
    rows: Mapping[str, frozenset[str]]
    missed: frozenset[str]
    stopped: Stopped | None = None

    def origin(self, kind: str) -> frozenset[str]:
        """Two limits of the same origin come from the same set and the same rows."""
        return self.limits[kind].rests_on | self.rows[kind]

    def is_own(self, kind: str, own: OwnEntries) -> bool:
        return any(place in own for place in self.limits[kind].rests_on if place.startswith("limits."))


def tried_limits(
    standard: Standard,
    points: Iterable[SweepPoint],
    *,
    uses_fallback: bool = False,
    is_confirmed: bool = True,
) -> list[TriedLimits]:
    made_up = [
        name for name in inputs_of(standard, limit_formulas(standard)) if name not in swept_names(standard)
    ]
    unconfirmed = frozenset() if is_confirmed else standard.unconfirmed
    tried = []
    for point in points:
        scope = WatchedScope(
            standard, {**usual_values(standard, made_up, point), "fallback_used": uses_fallback}
        )
        query = LimitQuery(scope, point.setting, unconfirmed=unconfirmed, uses_fallback=uses_fallback)
        tried.append(_at(point, scope, query))
    return tried


def _at(point: SweepPoint, scope: WatchedScope, query: LimitQuery) -> TriedLimits:
    try:
        limits = standard_limits(query).limits
    except Stopped as stopped:
        return TriedLimits(point, {}, {}, frozenset(), stopped)
    missed = frozenset(scope.missed)
    places = {place for limit in limits.values() for place in limit.rests_on if place.startswith("tables.")}
    by_table = {place: scope.rows_of(place) for place in places}
    rows = {
        kind: frozenset(row for place in places & limit.rests_on for row in by_table[place])
        for kind, limit in limits.items()
    }
    return TriedLimits(point, limits, rows, missed)


def grouped(tried: Iterable[TriedLimits], key: Callable[[TriedLimits], Hashable]) -> list[list[TriedLimits]]:
    groups: dict[Hashable, list[TriedLimits]] = {}
    for one in tried:
        groups.setdefault(key(one), []).append(one)
    return list(groups.values())


def along_the_sizes(tried: Iterable[TriedLimits]) -> list[list[TriedLimits]]:
    """For each variant and each planned setting, from the smallest instrument to the largest."""
    planned = [one for one in tried if one.point.planned is not None]
    return grouped(planned, lambda one: (one.point.variant, one.point.planned, one.point.is_made_up))


def along_the_settings(tried: Iterable[TriedLimits]) -> list[list[TriedLimits]]:
    """For each instrument, from its smallest setting to its largest."""
    return grouped(tried, lambda one: one.point.instrument)
