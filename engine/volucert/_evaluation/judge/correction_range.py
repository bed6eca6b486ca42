"""The recorded values that an equipment's corrections must cover."""

from collections.abc import Iterator

from ..._ground.quantities import size_of
from ..._record.series import Series, net_readings
from ..calibration.binding import Calibration
from ..calibration.equipment_corrections import READING, CorrectionTable


def recorded_values(calibration: Calibration, table: CorrectionTable) -> Iterator[float]:
    """All that the table corrects, without the excluded deliveries."""
    record = calibration.record
    for stage in {series.stage for series in record.series}:
        yield from map(table.value_of, record.conditions_at(stage).get(table.measures, ()))
    for series in record.series:
        excluded = {exclusion.delivery for exclusion in series.exclude}
        values = _of_series(calibration, series, table)
        yield from (
            value for number, value in enumerate(values, 1) if number not in excluded or len(values) == 1
        )


def _of_series(calibration: Calibration, series: Series, table: CorrectionTable) -> list[float]:
    if table.measures == READING:
        readings = net_readings(series)
        return [reading * float(size_of(series.unit)) for reading in readings]
    if table.measures == "water_temperature":
        return list(map(table.value_of, series.water_temperatures or ()))
    observed = series.observations.get(table.measures, ())
    bare, absolute = calibration.shown_unit(table.unit), table.unit == "°C"
    listed = observed if isinstance(observed, tuple) else (observed,)
    return [one.to(table.unit, bare=bare, absolute=absolute) for one in listed]
