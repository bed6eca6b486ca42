"""The limits that bear on one series: the standard's, and the record's own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..._ground.errors import TOP, InputError, located
from ..._ground.formula import Missing, Value, compare
from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity
from ..._record import Limits
from ..._standard import Scope, Standard
from ..._standard.sections import LimitSet
from ..budget import UncertaintyEstimate
from ..calibration import Calibration
from ..measure import Measurement
from ..measure.model_value import lacking
from ..result_types import Limit

KINDS = ("systematic", "random")
_NO_LIMITS = Limits.model_construct()


@dataclass(frozen=True)
class SeriesLimits:
    """By kind, in base units. `lacks` is what kept the standard's look-up from a value.

    `masks_random` is true where the set that was used has no random limit, and a later one would.
    """

    of_standard: Mapping[str, Limit]
    own: Mapping[str, Limit]
    lacks: Message | None
    masks_random: bool

    @property
    def deciding(self) -> dict[str, Limit]:
        chosen = {**self.of_standard, **self.own}
        return {kind: limit for kind, limit in chosen.items() if limit.decides}

    @property
    def beside(self) -> dict[str, Limit]:
        """Those that are shown, and decide nothing."""
        deciding, shown = self.deciding, {**self.own, **self.of_standard}
        return {kind: limit for kind, limit in shown.items() if limit is not deciding.get(kind)}


def find_limits(
    calibration: Calibration,
    measurement: Measurement,
    uncertainty: UncertaintyEstimate,
    names: Mapping[str, Value],
) -> SeriesLimits:
    # A limit is as doubtful as the figures that are held against it.
    rests_on = measurement.rests_on
    if calibration.record.decision_rule != "simple":
        rests_on |= uncertainty.rests_on
    sets = _applicable_sets(calibration, measurement, Scope(calibration.standard, names), rests_on)
    first = _first_with_a_value(sets)
    later = [] if len(first.limits) == len(KINDS) else [one for one in sets if one.limits]
    tabled = _with_inherited(first, later)
    masks_random = "random" not in tabled and any("random" in one.limits for one in later)
    return SeriesLimits(tabled, _own_limits(calibration, measurement, rests_on), first.lacks, masks_random)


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


def _applicable_sets(
    calibration: Calibration, measurement: Measurement, scope: Scope, rests_on: frozenset[str]
) -> Iterator[_LookUp]:
    for name, entry in calibration.standard.limits.items():
        if entry.fallback and not calibration.uses_fallback:
            continue
        place = f"limits.{name}"
        scope.used = {place, *rests_on}
        try:
            if entry.when and not scope.holds(entry.when, place):
                continue
            limits = _limits_of_set(calibration, measurement, scope, place, entry)
        except Missing as missing:
            yield _LookUp({}, lacking(calibration.standard, missing) if missing.names else None)
            if calibration.lacks_evidence(missing):
                return  # leaving a value out is no way to a later set, which may be wider
            continue
        is_unconfirmed = any(limit.unconfirmed for limit in limits.values())
        if not (entry.only_if_confirmed and is_unconfirmed):
            yield _LookUp(limits, layer=calibration.standard.layer_of(place))


def _limits_of_set(
    calibration: Calibration, measurement: Measurement, scope: Scope, place: str, entry: LimitSet
) -> dict[str, Limit]:
    """Raises Missing where neither kind has a value."""
    found: dict[str, Limit] = {}
    lacked: list[str] = []
    behind_the_set = scope.used
    for kind in KINDS:
        scope.used = set(behind_the_set)
        try:
            found[kind] = _tabled(calibration, measurement, scope, place, entry, kind)
        except Missing as missing:
            lacked += missing.names
    if not found:
        raise Missing(*dict.fromkeys(lacked))
    return found


def _tabled(
    calibration: Calibration, measurement: Measurement, scope: Scope, place: str, entry: LimitSet, kind: str
) -> Limit:
    relative = getattr(entry, f"{kind}_percent")
    formula = getattr(entry, kind) or relative
    if not formula:
        raise Missing
    size = scope.number(formula, place)
    if size <= 0:
        raise InputError(
            f"gives a limit of {size:g}; a limit must be above 0", place, calibration.standard.id
        )
    adopted = any(own.adopt for own in (measurement.series.limits, calibration.record.limits) if own)
    layer, clause = _decided_by(calibration.standard, place, scope.used - measurement.rests_on)
    return Limit(
        value=size * measurement.point.setting / 100 if relative else size,
        percent=size if relative else None,
        origin="standard",
        clause=clause,
        layer=layer,
        formula=formula.text,
        reference_only=entry.reference_only and not adopted,
        unconfirmed=calibration.unconfirmed_among(scope.used),
    )


def _decided_by(standard: Standard, place: str, used: set[str]) -> tuple[int, str]:
    """The set's layer and source; or those of the tables and formulas that a later overlay put under it."""
    figures = sorted(one for one in used if one.startswith(("tables.", "formulas.")))
    layer = max(map(standard.layer_of, [place, *figures]))
    deciding = [one for one in figures if standard.layer_of(one) == layer]
    if standard.layer_of(place) == layer:
        deciding = [place]
    return layer, "; ".join(dict.fromkeys(str(standard.sources[one]) for one in deciding))


def _own_limits(
    calibration: Calibration, measurement: Measurement, rests_on: frozenset[str]
) -> dict[str, Limit]:
    """A series' own limit comes before the record's, and a point's before the general one."""
    of_record = calibration.record.limits or _NO_LIMITS
    found = {}
    for own, table in ((calibration.record.limits, f"{TOP}limits"), (measurement.series.limits, "limits")):
        if not own:
            continue
        of_nominal = (own.percent_of or of_record.percent_of) == "nominal"
        whole = calibration.names["nominal"] if of_nominal else measurement.point.setting
        for field, kind, size in _stated(calibration, own, table, measurement.point.setting):
            with located(field):
                value = _absolute(calibration, kind, size, whole)
            unconfirmed = calibration.unconfirmed_among(rests_on)
            found[kind] = Limit(
                value, None, "record", own.source or of_record.source, str(size), unconfirmed=unconfirmed
            )
    return found


def _stated(
    calibration: Calibration, own: Limits, table: str, setting: float
) -> Iterator[tuple[str, str, Quantity]]:
    """Each limit that holds at this setting, with its field and its kind."""
    holders: dict[str, object] = {table: own}
    for number, point in enumerate(own.points, 1):
        with located(f"{table}.points[{number}].setting"):
            if compare(point.setting.to(calibration.standard.measurement.setting_unit), "==", setting):
                holders[f"{table}.points[{number}]"] = point
    for place, holder in holders.items():
        for kind in KINDS:
            if size := getattr(holder, kind):
                yield f"{place}.{kind}", kind, size


def _absolute(calibration: Calibration, kind: str, size: Quantity, whole: float) -> float:
    standard = calibration.standard
    if kind == "systematic" and "error" not in standard.formulas:
        raise InputError(say("not used under {standard}; remove it", standard=standard.id))
    if not size.unit:
        raise InputError(say('give the unit too, as in "{example}"', example=f"{size} {calibration.unit}"))
    if size.unit == "%" and calibration.setting_is_result:
        return size.to("%") / 100 * whole
    return size.to(standard.measurement.result_unit)
