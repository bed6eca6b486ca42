"""The corrections on the equipment's own certificates (ISO/IEC 17025 6.4.11)."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._ground.errors import InputError, Problems
from ..._ground.messages import say
from ..._ground.quantities import Quantity, with_unit
from ..._ground.rounding import brief
from ..._record.equipment import CorrectionPoint
from ..._record.record import Record
from ..._standard.standard import Standard

READING = "reading"
# A reading on a table's end must not fall outside it by a conversion of units.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class CorrectionTable:
    """Of the equipment in `role`, for the quantity that it `measures`. All is in `unit`, and `at` rises."""

    role: str
    measures: str
    unit: str
    at: tuple[float, ...]
    corrections: tuple[float, ...]

    def corrected(self, value: float) -> float:
        """In a straight line between the points. Beyond the last, its correction holds."""
        return value + float(np.interp(value, self.at, self.corrections))

    def covers(self, value: float) -> bool:
        margin = _ROUNDING * abs(value)
        return self.at[0] - margin <= value <= self.at[-1] + margin

    def value_of(self, quantity: Quantity) -> float:
        return quantity.to(self.unit, absolute=self.unit == "°C")


Corrections = Mapping[str, CorrectionTable]


def with_corrections(tables: Corrections, name: str, values: Sequence[float]) -> list[float]:
    return list(map(tables[name].corrected, values) if name in tables else values)


def correction_tables(record: Record, standard: Standard, problems: Problems) -> dict[str, CorrectionTable]:
    """By the name of what is corrected."""
    tables = {}
    for role, declared in standard.equipment.items():
        points = record.equipment[role].corrections if role in record.equipment else ()
        if not points:
            continue
        with problems.at(f"equipment.{role}.corrections"):
            table = _table(role, declared.measures or "", standard, points)
            if table.measures in tables:
                raise InputError(_NOT_APPLIED)
            tables[table.measures] = table
    return tables


_NOT_APPLIED = say(
    "the standard does not say to which values these corrections apply; remove them, and correct the values yourself"
)


def _table(
    role: str, measures: str, standard: Standard, points: Sequence[CorrectionPoint]
) -> CorrectionTable:
    if measures != READING and measures not in (*standard.conditions, *standard.observations):
        raise InputError(_NOT_APPLIED)
    unit = standard.measurement.reading_unit if measures == READING else standard.declared[measures].unit
    pairs = sorted((point.at.to(unit, absolute=unit == "°C"), _correction(point, unit)) for point in points)
    for (low, at_low), (high, at_high) in itertools.pairwise(pairs):
        if abs(at_high - at_low) >= high - low:
            message = say(
                "from {low} to {high}, the correction changes as much as the reading; give each point once, and check the units",
                low=brief(low),
                high=with_unit(brief(high), unit),
            )
            raise InputError(message)
    at, corrections = zip(*pairs, strict=True)
    return CorrectionTable(role, measures, unit, at, corrections)


def _correction(point: CorrectionPoint, unit: str) -> float:
    if point.error is not None:
        return -point.error.to(unit)
    return point.correction.to(unit) if point.correction is not None else 0.0
