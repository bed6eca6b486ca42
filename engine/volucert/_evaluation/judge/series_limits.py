"""The limits that bear on one series: the standard's, and the record's own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..._ground.errors import TOP, InputError, located
from ..._ground.formula import Value, compare
from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity
from ..._record import Limits
from ..._standard import Scope
from ..budget import UncertaintyEstimate
from ..calibration import Calibration
from ..measure import Measurement
from ..result_types import Limit
from .standard_limits import KINDS, LimitQuery, standard_limits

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
    query = LimitQuery(
        scope=Scope(calibration.standard, names),
        setting=measurement.point.setting,
        of_the_measurement=measurement.rests_on,
        rests_on=rests_on,
        unconfirmed=calibration.unconfirmed,
        uses_fallback=calibration.uses_fallback,
        is_adopted=any(own.adopt for own in (measurement.series.limits, calibration.record.limits) if own),
        lacks_evidence=calibration.lacks_evidence,
    )
    tabled = standard_limits(query)
    own = _own_limits(calibration, measurement, rests_on)
    return SeriesLimits(tabled.limits, own, tabled.lacks, tabled.masks_random)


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
