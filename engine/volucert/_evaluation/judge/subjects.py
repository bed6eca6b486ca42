"""What a rule is tried on: the record, its equipment, its series, and groups of them."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..._ground.formula import Value
from ..._ground.formula.values import Missing
from ..._standard import Scope
from ..calibration import Calibration
from ..measure import LineFigures
from .correction_range import recorded_values
from .judged_series import JudgedSeries, latest_at_each_point


@dataclass(frozen=True)
class Subject:
    """`each` is the sort of subject. `names` are what the rule can read, and `members` the series that it covers."""

    each: str
    names: Mapping[str, Value]
    members: tuple[JudgedSeries, ...] = ()
    equipment: str | None = None
    # For a rule on the record's conditions, where each stage has its own.
    conditions_of: str | None = None

    @property
    def stage(self) -> str | None:
        return self.members[0].stage if self.members else self.conditions_of

    @property
    def channel(self) -> int | None:
        return self.members[0].point.channel if self.each in ("channel", "point", "series") else None

    @property
    def run(self) -> int | None:
        return self.members[0].point.run if self.each == "run" else None

    @property
    def has_one_setting(self) -> bool:
        return self.each in ("setting", "run", "point")

    @property
    def series(self) -> JudgedSeries | None:
        return self.members[0] if self.each == "series" else None


_GROUPED_BY: dict[str, Callable[[JudgedSeries], Hashable]] = {
    "stage": lambda one: one.stage,
    "channel": lambda one: (one.stage, one.point.channel),
    "setting": lambda one: (one.stage, one.point.setting, one.point.direction),
    "run": lambda one: (one.stage, one.point.setting, one.point.direction, one.point.run),
    "point": lambda one: (one.stage, one.point.setting, one.point.direction, one.point.channel),
}


def subjects(
    calibration: Calibration, each: str, series: Sequence[JudgedSeries], lines: Mapping[str, LineFigures]
) -> list[Subject]:
    if each in ("series", "delivery"):
        return [Subject("series", one.names, (one,)) for one in series]
    if each in _GROUPED_BY:
        return [_group(calibration, each, members, series, lines) for members in groups(series, each)]
    if each == "equipment" and calibration.used_equipment:
        return list(_equipment(calibration))
    return [Subject("record", calibration.names)]


def groups(series: Sequence[JudgedSeries], each: str) -> list[list[JudgedSeries]]:
    found: dict[Hashable, list[JudgedSeries]] = {}
    for one in series:
        found.setdefault(_GROUPED_BY[each](one), []).append(one)
    return [latest_at_each_point(members) for members in found.values()]


def _equipment(calibration: Calibration) -> Iterator[Subject]:
    for role in calibration.used_equipment:
        names = dict(calibration.names)
        equipment = calibration.record.equipment.get(role)
        if equipment and equipment.valid_until:
            names["valid_until"] = float(equipment.valid_until.toordinal())
        if equipment and equipment.out_of_service:
            names.update(calibration.provide({"in_service": False}))
        if table := calibration.corrections.get(calibration.standard.equipment[role].measures or ""):
            beyond = sum(not table.covers(value) for value in recorded_values(calibration, table))
            names.update(calibration.provide({"readings_beyond_corrections": float(beyond)}))
        yield Subject("equipment", names, equipment=role)


def _group(
    calibration: Calibration,
    each: str,
    members: list[JudgedSeries],
    series: Sequence[JudgedSeries],
    lines: Mapping[str, LineFigures],
) -> Subject:
    def known(values: Iterator[float | None]) -> tuple[float, ...]:
        return tuple(value for value in values if value is not None)

    first = members[0]
    names: dict[str, Value] = {
        "stage": first.stage,
        "settings": tuple(one.point.setting for one in members),
        "means": tuple(one.measurement.mean for one in members),
        "errors": known(one.measurement.error for one in members),
        "sds": known(one.measurement.sd for one in members),
        "systematic_limits": known(one.names.get("systematic_limit") for one in members),
        "tested_channels": tuple(sorted({float(one.point.channel) for one in members})),
        "runs": tuple(sorted({float(one.point.run or 1) for one in members})),
        "values": _single_values(members),
    }
    names.update({f"{further.name}.measured": True for one in members for further in one.further})
    if each == "stage":
        last = max(one.attempt for one in members)
        retested = {one.point for one in members if one.attempt == last}
        earlier = {one.point for one in series if one.stage == "as_found" or one.attempt < last}
        names["points_not_retested"] = float(len(earlier - retested))
        names["series_not_run"] = _series_not_run(calibration, members)
    if each in ("channel", "point"):
        names["channel"] = float(first.point.channel)
    if each == "run":
        names["run"] = float(first.point.run or 1)
    if each in ("setting", "run", "point"):
        names["setting"] = first.point.setting
        names["direction"] = first.point.direction
    if first.stage in lines:
        names.update(
            {name: value * calibration.unit_size for name, value in lines[first.stage].known().items()}
        )
    return Subject(each, {**calibration.at(first.stage).names, **calibration.provide(names)}, tuple(members))


def _single_values(members: Sequence[JudgedSeries]) -> tuple[float, ...] | None:
    """None where a series gives only its summary."""
    if any(one.measurement.series.summary for one in members):
        return None
    deliveries = [one.measurement.deliveries for one in members]
    return tuple(one.values[index] for one in deliveries for index in one.kept)


def _series_not_run(calibration: Calibration, members: Sequence[JudgedSeries]) -> float | None:
    """At each setting that was tested, each channel needs every run that was planned or begun."""
    planned = calibration.standard.plan.runs
    if not planned:
        return None
    try:
        least = int(Scope(calibration.standard, calibration.names).number(planned, "plan.runs"))
    except Missing:
        return None
    lacking = 0
    for at_setting in groups(members, "setting"):
        runs = max(least, *(one.point.run or 1 for one in at_setting))
        lacking += runs * calibration.record.instrument.channels - len(at_setting)
    return float(lacking)


def deliveries_of(
    calibration: Calibration, series: JudgedSeries, *, with_errors: bool
) -> Iterator[tuple[int, dict[str, Value]]]:
    """The number of each delivery that was kept, with what a rule on it can read.

    `with_errors` makes the error that delivery's, by the standard's own definition.
    """
    deliveries = series.measurement.deliveries
    for index in deliveries.kept:
        names = dict(series.names)
        names.update({name: values[index] for name, values in deliveries.inputs.items()})
        names.update(calibration.provide({"value": deliveries.values[index], "delivery": index + 1.0}))
        if with_errors:
            alone = Scope(calibration.standard, {**names, "mean": deliveries.values[index]})
            names.update(
                calibration.provide({name: alone.optional(name) for name in ("error", "error_percent")})
            )
        yield index + 1, names
