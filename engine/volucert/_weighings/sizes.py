"""Tell masses and volumes apart by their size. A µL of water weighs roughly a mg; no result rests on that."""

from collections.abc import Iterable
from decimal import Decimal

from .._ground.quantities import Quantity, dimension, size_of
from . import thresholds

MASS_UNITS = ("mg", "g", "µg", "kg")
VOLUME_UNITS = ("µL", "mL", "nL", "L")


def is_mass(unit: str | None) -> bool:
    return dimension(unit or "") == "mass"


def is_volume(unit: str | None) -> bool:
    return dimension(unit or "") == "volume"


def in_base(value: float, unit: str) -> float:
    return value * float(size_of(unit))


def is_near(value: float, expected: float, tolerance: float = thresholds.NEAR) -> bool:
    return expected != 0 and abs(value / expected - 1) <= tolerance


def thousands_between(value: float, other: float, tolerance: float = thresholds.NEAR) -> float | None:
    """The power of 1000 that brings `other` near `value`, as a change of unit would."""
    for factor in (1.0, 1e3, 1e-3, 1e6, 1e-6):
        if is_near(abs(value), abs(other) * factor, tolerance):
            return factor
    return None


def weighs(mass: float, unit: str | None, volume: Quantity, tolerance: float = thresholds.NEAR) -> bool:
    """Whether this volume of water has about this mass, with any unit that is missing chosen to fit."""
    if volume.unit and not is_volume(volume.unit):
        return False
    if unit and volume.unit:
        return is_mass(unit) and is_near(abs(in_base(mass, unit)), volume.to("µL"), tolerance)
    return thousands_between(mass, float(volume.number), tolerance) is not None


def could_deliver(milligrams: float, capacity: float) -> bool:
    return thresholds.LEAST_SHARE * capacity <= abs(milligrams) <= (1 + thresholds.NEAR) * capacity


def decimals(value: float) -> int:
    exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
    return max(0, -int(exponent))


def _digits(value: float) -> tuple[int, ...]:
    return Decimal(f"{value:.12g}").normalize().as_tuple().digits


def is_round(value: float) -> bool:
    """As settings are: 200, 0.25, 12.5, but not 199."""
    digits = _digits(value)
    return len(digits) <= 2 or (len(digits) == 3 and digits[-1] == 5)


def is_plainly_round(value: float) -> bool:
    """As 12, 50 and 125 are, but not 48 or 99.5."""
    digits = _digits(value)
    if len(digits) == 3:
        return digits[1:] in ((2, 5), (7, 5))
    return len(digits) == 1 or (len(digits) == 2 and (digits[0] == 1 or digits[1] == 5))


def round_setting(milligrams: float) -> float | None:
    """The round volume, in µL, that a sound instrument was set to if it gave this mass."""
    candidates = (float(f"{abs(milligrams):.{digits}g}") for digits in (1, 2, 3))
    return next(
        (
            one
            for one in candidates
            if is_plainly_round(one) and is_near(abs(milligrams), one, thresholds.SOUND)
        ),
        None,
    )


def likely_setting(mass: float, unit: str | None, capacity: float | None) -> str:
    """As it is written in a flag. Empty if no round setting is near."""
    units = (
        [unit]
        if unit
        else [one for one in MASS_UNITS if capacity and could_deliver(in_base(mass, one), capacity)]
    )
    volume = round_setting(in_base(mass, units[0])) if units and is_mass(units[0]) else None
    if not volume:
        return ""
    return f"{volume:g} uL" if volume < in_base(1, "mL") else f"{volume / in_base(1, 'mL'):g} mL"


def is_most(count: int, total: int) -> bool:
    return 2 * count > total


def last_digit(numbers: Iterable[float]) -> float:
    """Of a column, since a single cell may have lost its last zeros."""
    return 10.0 ** -max(map(decimals, numbers), default=0)
