"""What the position and volume calibrations of one pump say together."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from .._ground.errors import InputError, located
from .._ground.formula import compare
from .._ground.messages import say
from .._ground.quantities import Quantity, dimension
from .result import Evaluation
from .result_types import Line
from .student import coverage_factor


@dataclass(frozen=True)
class Estimate:
    value: float
    standard: float
    k: float
    expanded: float


@dataclass(frozen=True)
class Ratio:
    """Volume per length of travel."""

    volume_direction: str | None
    position_direction: str | None
    ratio: Estimate


@dataclass(frozen=True)
class Command:
    """`volume` is the mean that `whole_steps` gives; `single` is one stroke of it."""

    direction: str | None
    steps: Estimate
    whole_steps: int
    volume: Estimate
    single: Estimate
    in_range: bool
    calibrated_range: tuple[float, float]


@dataclass(frozen=True)
class Pump:
    """`commands` are by wanted volume, as it was written."""

    position: Evaluation
    volume: Evaluation
    ratios: list[Ratio]
    commands: dict[str, list[Command]]

    def to_dict(self) -> dict[str, Any]:
        commands = [
            {"wanted": wanted, **asdict(one)} for wanted, found in self.commands.items() for one in found
        ]
        return {
            "format": 1,
            "unit": self.volume.series[0].unit,
            "length_unit": self.position.series[0].unit,
            "volume_per_length": [asdict(ratio) for ratio in self.ratios],
            "commands": commands,
        }


def relate(first: Evaluation, second: Evaluation, wanted: Sequence[Quantity]) -> Pump:
    """The results of the positions and of the volumes may come in either order."""
    position, volume = in_order(first, second)
    return Pump(
        position, volume, ratios(position, volume), {str(one): commands(volume, one) for one in wanted}
    )


def last_lines(result: Evaluation) -> list[Line]:
    stage = list(result.stage_verdicts)[-1]
    lines = [line for line in result.fits if line.stage == stage]
    if not lines or not all(line.slope for line in lines):
        raise InputError(
            say(
                "no sloping line is fitted to this record; it needs a standard with a fit, and three or more settings"
            ),
            "series",
            result.record.file,
        )
    return lines


def in_order(first: Evaluation, second: Evaluation) -> tuple[Evaluation, Evaluation]:
    """The position's result, then the volume's, in whichever order they were given."""
    by_dimension = {
        dimension(one.standard.measurement.result_unit): one for one in (first, second) if one.series
    }
    position, volume = by_dimension.get("length"), by_dimension.get("volume")
    if not position or not volume or position.series[0].setting_unit != volume.series[0].setting_unit:
        raise InputError(
            say("give one record of positions and one of volumes, with settings in the same unit"),
            "standard",
            second.record.file,
        )
    serials = {result.record.instrument.serial for result in (position, volume)} - {""}
    if len(serials) > 1:
        raise InputError(
            say("the two records are of different instruments: {serials}", serials=sorted(serials)),
            "instrument.serial",
            second.record.file,
        )
    return position, volume


def ratios(position: Evaluation, volume: Evaluation) -> list[Ratio]:
    found = []
    for of_volume in last_lines(volume):
        for of_position in last_lines(position):
            sign = math.copysign(1, of_volume.slope * of_position.slope)
            ratio = sign * _uncertain(of_volume)[1] / _uncertain(of_position)[1]
            found.append(Ratio(of_volume.direction, of_position.direction, _estimate(ratio, volume)))
    return found


def commands(volume: Evaluation, wanted: Quantity) -> list[Command]:
    import GTC

    with located("--volume"):
        target = wanted.to(volume.series[0].unit)
        if target <= 0:
            raise InputError(say("must be {bound}", bound="> 0"))
    found = []
    for line in last_lines(volume):
        intercept, slope = _uncertain(line)
        points = [volume.series[index] for index in line.series]
        steps = (target - intercept) / slope
        whole = round(steps.x)
        delivered = intercept + slope * whole
        # The worst repeatability, since the wanted setting may lie between those tested.
        widest = max(points, key=lambda point: point.sd or 0.0)
        stroke = GTC.ureal(0.0, widest.sd or 0.0, max(1, widest.n - 1))
        low, high = min(point.mean for point in points), max(point.mean for point in points)
        inside = compare(target, ">=", low) and compare(target, "<=", high)
        found.append(
            Command(
                line.direction,
                _estimate(steps, volume),
                whole,
                _estimate(delivered, volume),
                _estimate(delivered + stroke, volume),
                inside,
                (low, high),
            )
        )
    return found


def _uncertain(line: Line) -> Any:
    import GTC

    intercept, slope = GTC.multiple_ureal(
        [line.intercept, line.slope], [line.intercept_uncertainty, line.slope_uncertainty], line.dof
    )
    if line.intercept_uncertainty and line.slope_uncertainty:
        GTC.set_correlation(max(-1.0, min(1.0, line.correlation)), intercept, slope)
    return intercept, slope


def _estimate(number: Any, result: Evaluation) -> Estimate:
    coverage = result.standard.coverage
    k = coverage.k or coverage_factor(
        number.df if number.u and math.isfinite(number.df) else None, coverage.probability
    )
    return Estimate(float(number.x), float(number.u), k, k * float(number.u))
