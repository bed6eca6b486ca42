"""The limits that bear on one series: the standard's, and the record's own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..._ground.errors import TOP, InputError, located
from ..._ground.formula import Missing, Value, compare
from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity
from ..._record import Limits
from ..._standard import Scope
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


def budget_names(uncertainty: UncertaintyEstimate) -> dict[str, Value]:
    budget = uncertainty.budget
    if not budget:
        return {}
    return {
        "u_system": budget.system,
        "u_combined": budget.combined,
        "u_single": budget.single,
        "expanded": budget.expanded,
        "k": budget.k,
    }


def find_limits(
    calibration: Calibration, measurement: Measurement, uncertainty: UncertaintyEstimate
) -> SeriesLimits:
    # A limit is as doubtful as the figures that are held against it.
    rests_on = measurement.rests_on
    if calibration.record.decision_rule != "simple":
        rests_on |= uncertainty.rests_on
    scope = Scope(calibration.standard, {**measurement.names, **budget_names(uncertainty)})
    sets = _applicable_sets(calibration, measurement, scope, rests_on)
    first = _first_with_a_value(sets)
    masks_random = "random" not in first.limits and any("random" in later.limits for later in sets)
    return SeriesLimits(
        first.limits, _own_limits(calibration, measurement, rests_on), first.lacks, masks_random
    )


@dataclass(frozen=True)
class _LookUp:
    limits: dict[str, Limit]
    lacks: Message | None = None


def _first_with_a_value(sets: Iterator[_LookUp]) -> _LookUp:
    """Or none, with the first thing that was lacking."""
    lacks = None
    for found in sets:
        if found.limits:
            return _LookUp(found.limits)
        lacks = lacks or found.lacks
    return _LookUp({}, lacks)


def _applicable_sets(
    calibration: Calibration, measurement: Measurement, scope: Scope, rests_on: frozenset[str]
) -> Iterator[_LookUp]:
    for name, entry in calibration.standard.limits.items():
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
            yield _LookUp(limits)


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
    return Limit(
        value=size * measurement.point.setting / 100 if relative else size,
        percent=size if relative else None,
        origin="standard",
        clause=str(entry.source),
        formula=formula.text,
        reference_only=entry.reference_only and not adopted,
        unconfirmed=calibration.unconfirmed_among(scope.used),
    )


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
