"""Tell masses and volumes apart by their size. A µL of water weighs roughly a mg; no result rests on that."""

from decimal import Decimal

from .._ground.quantities import Quantity, dimension, size_of

MASS_UNITS = ("mg", "g", "µg", "kg")
VOLUME_UNITS = ("µL", "mL", "nL", "L")
NEAR = 0.25
# Below this share of a delivery, a weight is the tared balance.
ZERO_SHARE = 0.005
# No instrument is set below this share of its nominal volume.
_LEAST_SHARE = 1 / 200


def is_mass(unit: str | None) -> bool:
    return dimension(unit or "") == "mass"


def is_volume(unit: str | None) -> bool:
    return dimension(unit or "") == "volume"


def in_base(value: float, unit: str) -> float:
    return value * float(size_of(unit))


def is_near(value: float, expected: float, tolerance: float = NEAR) -> bool:
    return expected != 0 and abs(value / expected - 1) <= tolerance


def thousands_between(value: float, other: float, tolerance: float = NEAR) -> float | None:
    """The power of 1000 that brings `other` near `value`, as a change of unit would."""
    for factor in (1.0, 1e3, 1e-3, 1e6, 1e-6):
        if is_near(abs(value), abs(other) * factor, tolerance):
            return factor
    return None


def weighs(mass: float, unit: str | None, volume: Quantity, tolerance: float = NEAR) -> bool:
    """Whether this volume of water has about this mass, with any unit that is missing chosen to fit."""
    if volume.unit and not is_volume(volume.unit):
        return False
    if unit and volume.unit:
        return is_mass(unit) and is_near(abs(in_base(mass, unit)), volume.to("µL"), tolerance)
    return thousands_between(mass, float(volume.number), tolerance) is not None


def could_deliver(milligrams: float, capacity: float) -> bool:
    return _LEAST_SHARE * capacity <= abs(milligrams) <= (1 + NEAR) * capacity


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
