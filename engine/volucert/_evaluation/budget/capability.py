"""The least uncertainty that the lab may report: its CMC."""

import difflib

from ..._ground.errors import TOP, InputError, located, not_known
from ..._ground.formula import compare
from ..._ground.messages import say
from ..._ground.quantities import dimension
from ..calibration import Calibration
from ..measure import Measurement


def capability(calibration: Calibration, measurement: Measurement) -> float | None:
    """In base units, from the narrowest line that covers the series. One for its kind comes first."""
    unit = calibration.standard.measurement.result_unit
    size = measurement.point.setting if calibration.setting_is_result else abs(measurement.mean)
    covering = []
    for number, line in enumerate(calibration.record.lab.cmc, 1):
        if not line.up_to.unit or not line.expanded.unit:
            raise InputError(
                say('give the unit too, as in "{example}"', example="10 µL"), f"{TOP}lab.cmc[{number}]"
            )
        _refuse_misspelt(calibration, line.kind, f"{TOP}lab.cmc[{number}].kind")
        if line.kind not in ("", calibration.record.instrument.kind) or dimension(
            line.up_to.unit
        ) != dimension(unit):
            continue
        if compare(size, ">", line.up_to.to(unit)):
            continue
        with located(f"{TOP}lab.cmc[{number}].expanded"):
            least = (
                line.expanded.to("%") / 100 * size if line.expanded.unit == "%" else line.expanded.to(unit)
            )
        covering.append((not line.kind, line.up_to.to(unit), least))
    return min(covering)[2] if covering else None


def _refuse_misspelt(calibration: Calibration, kind: str, field: str) -> None:
    """A line may be for a kind of another standard. One that is nearly this instrument's is a slip."""
    own = [calibration.record.instrument.kind]
    if kind and kind not in calibration.standard.kinds and difflib.get_close_matches(kind, own, cutoff=0.8):
        raise InputError(not_known(kind, own), field)
