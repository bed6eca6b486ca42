"""Rounding for print: one step, in decimal arithmetic, half to even."""

from collections.abc import Iterable
from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache

from .messages import Figure

_WIDE = Context(prec=800)


def exact(value: float) -> Decimal:
    """The decimal that a float stands for, without the noise in its last bits."""
    return Decimal(f"{value:.12e}")


def to_place(value: float, exponent: int, mode: str = ROUND_HALF_EVEN) -> Decimal:
    rounded = exact(value).quantize(Decimal(1).scaleb(exponent), mode, _WIDE)
    return rounded if rounded else rounded.copy_abs()


def place_of(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def significant(value: float, digits: int, mode: str = ROUND_HALF_EVEN) -> Decimal:
    if not value:
        return Decimal(0)
    leading = exact(value).adjusted()
    rounded = to_place(value, leading - digits + 1, mode)
    # 0.0996 becomes 0.10, not 0.100.
    return (
        rounded.quantize(Decimal(1).scaleb(leading - digits + 2)) if rounded.adjusted() > leading else rounded
    )


def figure(number: Decimal) -> Figure:
    return Figure(f"{number:f}")


@lru_cache(maxsize=4096)  # limits and settings come up again and again
def brief(value: float, digits: int = 6) -> Figure:
    """At most `digits` significant digits, with no trailing zeros."""
    number = significant(
        value, max(digits, exact(value).adjusted() + 1) if abs(value) < 1e12 else digits
    ).normalize()
    return Figure(f"{number:e}") if number and not -6 <= number.adjusted() < 12 else figure(number)


def told_apart(first: float, second: float, digits: int = 3) -> tuple[Figure, Figure]:
    """Two values, with as many digits as it takes to show that they differ."""
    while digits < 9 and first != second and brief(first, digits) == brief(second, digits):
        digits += 1
    return brief(first, digits), brief(second, digits)


def as_read(values: Iterable[float], scale: Decimal = Decimal(1)) -> list[Figure]:
    """Readings with the decimals that the balance showed, which a float does not keep for a last 0."""
    numbers = [(Decimal(repr(value)) * scale).normalize() for value in values]
    decimals = max([0, *(-place_of(number) for number in numbers)])
    return [Figure(f"{number:.{decimals}f}") for number in numbers]
