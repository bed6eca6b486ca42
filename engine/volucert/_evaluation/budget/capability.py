"""The least uncertainty that the lab may report: its CMC."""

import difflib

from ..._ground.errors import TOP, InputError, located, not_known
from ..._ground.formula import compare
from ..._ground.messages import say
from ..._ground.quantities import dimension
from ..._record.lab import Capability
from ..calibration import Calibration
from ..measure import Measurement


def capability(calibration: Calibration, measurement: Measurement) -> float | None:
    """In base units, from the narrowest line that covers the series. One for its kind or standard comes first."""
    unit = calibration.standard.measurement.result_unit
    size = measurement.point.setting if calibration.setting_is_result else abs(measurement.mean)
    covering = []
    for number, line in enumerate(calibration.record.lab.cmc, 1):
        field = f"{TOP}lab.cmc[{number}]"
        if not line.up_to.unit or not line.expanded.unit:
            raise InputError(say('give the unit too, as in "{example}"', example="10 µL"), field)
        _refuse_misspelt(calibration, line.kind, f"{field}.kind")
        if not _is_for(line, calibration) or not _holds_size(line, size, unit):
            continue
        with located(f"{field}.expanded"):
            least = (
                line.expanded.to("%") / 100 * size if line.expanded.unit == "%" else line.expanded.to(unit)
            )
        covering.append((not line.kind, not line.standard, line.up_to.to(unit), least))
    return min(covering)[-1] if covering else None


def _is_for(line: Capability, calibration: Calibration) -> bool:
    """Whether the line is for this kind of instrument and this standard, and held on the day."""
    record = calibration.record
    if line.kind not in ("", record.instrument.kind) or line.standard not in ("", calibration.standard.id):
        return False
    if not record.date:
        return not line.valid_from and not line.valid_until
    return (line.valid_from or record.date) <= record.date <= (line.valid_until or record.date)


def _holds_size(line: Capability, size: float, unit: str) -> bool:
    if dimension(line.up_to.unit) != dimension(unit):
        return False
    if line.smallest and compare(size, "<", line.smallest.to(unit)):
        return False
    return bool(compare(size, "<=", line.up_to.to(unit)))


def _refuse_misspelt(calibration: Calibration, kind: str, field: str) -> None:
    """A line may be for a kind of another standard. One that is nearly this instrument's is a slip."""
    own = [calibration.record.instrument.kind]
    if kind and kind not in calibration.standard.kinds and difflib.get_close_matches(kind, own, cutoff=0.8):
        raise InputError(not_known(kind, own), field)
