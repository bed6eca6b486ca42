"""Where on the instrument a series was taken."""

from dataclasses import dataclass

from ..._ground.errors import InputError, located
from ..._ground.formula import compare
from ..._ground.messages import say
from ..._ground.validation import choose
from ..._record import Series
from ..calibration import Calibration


@dataclass(frozen=True)
class Point:
    """`setting` is in base units."""

    channel: int
    setting: float
    direction: str | None
    run: int | None = None


def point_of(calibration: Calibration, series: Series) -> Point:
    channels = calibration.record.instrument.channels
    if series.channel > channels:
        raise InputError(
            say(
                "the instrument has {count} channel(s); correct this, or instrument.channels", count=channels
            ),
            "channel",
        )
    with located("setting"):
        setting = _setting(calibration, series)
    with located("direction"):
        direction = _direction(calibration, series)
    return Point(series.channel, setting, direction, series.run)


def _setting(calibration: Calibration, series: Series) -> float:
    nominal = calibration.record.instrument.nominal
    if not series.setting and not calibration.setting_is_result:
        raise InputError(say("missing; add it, in {unit}", unit=calibration.setting_unit))
    given = series.setting or nominal
    setting = given.to(calibration.standard.measurement.setting_unit, bare=calibration.setting_unit)
    in_range = setting > 0 and compare(setting, "<=", calibration.names["nominal"])
    if calibration.setting_is_result and not in_range:
        raise InputError(
            say(
                "must be above 0 and at most the nominal value, {nominal}; check the number and its unit",
                nominal=nominal.shown(),
            )
        )
    return setting


def _direction(calibration: Calibration, series: Series) -> str | None:
    fit = calibration.standard.fit
    if fit and fit.directions:
        any_has_one = any(other.direction for other in calibration.record.series)
        return choose(series.direction or "", fit.directions) if any_has_one else None
    if series.direction:
        raise InputError(say("not used under {standard}; remove it", standard=calibration.standard.id))
    return None
