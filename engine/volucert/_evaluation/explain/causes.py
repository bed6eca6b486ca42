"""The likely causes of a failed series, as its standard lists them. They are advice."""

from collections.abc import Sequence

from ..._ground.formula import compare
from ..._ground.messages import Text
from ..._standard import Scope
from ..calibration import Calibration
from ..judge import JudgedSeries
from ..result_types import FAILED


def likely_causes(
    calibration: Calibration, judged: JudgedSeries, series: Sequence[JudgedSeries]
) -> tuple[Text, ...]:
    if judged.verdict not in FAILED or not calibration.standard.causes:
        return ()
    of_stage = [one for one in series if one.stage == judged.stage]
    of_channel = [one for one in of_stage if one.point.channel == judged.point.channel]
    at_setting = [one for one in of_stage if one.point.setting == judged.point.setting]
    pattern = {
        "settings": tuple(one.point.setting for one in of_channel),
        "low_settings": tuple(one.point.setting for one in of_channel if _is_low(one)),
        "low_channels": tuple(float(one.point.channel) for one in at_setting if _is_low(one)),
    }
    scope = Scope(calibration.standard, {**judged.names, **calibration.provide(pattern)})
    causes = calibration.standard.causes.items()
    return tuple(cause.text for name, cause in causes if scope.applies(cause.when, f"causes.{name}"))


def _is_low(series: JudgedSeries) -> bool:
    systematic = series.decision.deciding.get("systematic")
    if not systematic or systematic.verdict not in FAILED:
        return False
    return bool(compare(series.measurement.mean, "<", series.point.setting))
