"""Operations that mean the same on floats, GTC's uncertain numbers and NumPy arrays."""

import functools
import math
import operator
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Value = Any
# Far above floating-point noise and far below any reading's last digit.
_RELATIVE, _ABSOLUTE = 1e-9, 1e-13
LARGEST = 1e50  # so that a budget's fourth powers stay finite
_ORDER = {"<": operator.lt, "<=": operator.lt, ">": operator.gt, ">=": operator.gt}


class FormulaError(ValueError):
    pass


class CalculationError(FormulaError):
    """The formula is well formed, and has no value for these numbers."""


class Missing(Exception):
    """A value that was not recorded, or a table that has no row for the case."""

    def __init__(self, *names: str) -> None:
        super().__init__(*names)
        self.names = names


class LooseText(str):
    """A user's text, such as a maker's name. It equals any of its spellings, whatever their case and spacing."""

    spellings: frozenset[str]

    def __new__(cls, text: str, *others: str) -> "LooseText":
        loose = super().__new__(cls, text)
        loose.spellings = frozenset(squeezed(one) for one in (text, *others))
        return loose


@functools.lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def is_array(value: Value) -> bool:
    return isinstance(value, np.ndarray)


def plain(value: Value) -> Value:
    """An uncertain number's estimate; anything else as it is."""
    return getattr(value, "x", value)


def number(value: Value) -> Value:
    if isinstance(value, (str, tuple)):
        raise FormulaError("expected one number, not a text or a list; for a list, use min, max or average")
    # Whole numbers could grow without bound.
    return float(value) if isinstance(value, int) else value


def _same_text(left: Value, right: Value) -> bool:
    if isinstance(left, bool) and right in ("yes", "no"):
        return left is (right == "yes")
    if not isinstance(left, str) or not isinstance(right, str):
        raise FormulaError("text cannot be compared with a number")
    if isinstance(left, LooseText):
        return squeezed(right) in left.spellings
    if isinstance(right, LooseText):
        return squeezed(left) in right.spellings
    return left == right


def _is_in(left: Value, right: Value) -> Value:
    """A list is in another if each of its items is."""
    if not isinstance(right, tuple):
        raise FormulaError("'in' needs a list on its right")
    if isinstance(left, tuple):
        return all(_is_in(item, right) for item in left)
    return functools.reduce(operator.or_, (_equal(plain(left), plain(item)) for item in right), False)


def _equal(left: Value, right: Value) -> Value:
    if isinstance(left, tuple) or isinstance(right, tuple):
        raise FormulaError("a list cannot be compared; compare its min, max, average or count")
    if isinstance(left, str) or isinstance(right, str):
        return _same_text(left, right)
    if is_array(left) or is_array(right):
        return np.isclose(left, right, rtol=_RELATIVE, atol=_ABSOLUTE)
    return math.isclose(left, right, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)


def negate(value: Value) -> Value:
    return ~value if is_array(value) else not value


def compare(left: Value, sign: str, right: Value) -> Value:
    """Values that differ by floating-point noise alone are equal."""
    if type(left) is float and type(right) is float and sign in _ORDER:  # the usual case, kept short
        if math.isclose(left, right, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE):
            return "=" in sign
        return _ORDER[sign](left, right)
    left, right = plain(left), plain(right)
    if sign in ("in", "not in"):
        found = _is_in(left, right)
        return found if sign == "in" else negate(found)
    equal = _equal(left, right)
    if sign in ("==", "!="):
        return equal if sign == "==" else negate(equal)
    ordered = _ORDER[sign](number(left), number(right))
    return ordered | equal if sign.endswith("=") else ordered & negate(equal)


def power(base: Value, exponent: Value) -> Value:
    if is_array(base) or is_array(exponent):
        return base**exponent
    result = math.pow(plain(base), plain(exponent))  # raises where ** would turn complex
    return result if plain(base) is base and plain(exponent) is exponent else base**exponent


def for_each_item(operation: Callable[..., Value]) -> Callable[..., Value]:
    """On lists it works item by item, and a single value goes with each item."""

    def apply(*arguments: Value) -> Value:
        lengths = {len(one) for one in arguments if isinstance(one, tuple)}
        if not lengths:
            return operation(*map(number, arguments))
        if len(lengths) > 1:
            raise Missing  # some series lack a figure, so the items cannot be paired
        (length,) = lengths
        lists = [one if isinstance(one, tuple) else (one,) * length for one in arguments]
        return tuple(_usable(operation(*map(number, items))) for items in zip(*lists, strict=True))

    return apply


def _usable(value: Value) -> Value:
    if isinstance(estimate := plain(value), float) and not abs(estimate) < LARGEST:
        raise CalculationError("gives no usable number for these values")
    return value


def _elementary(name: str) -> Callable[[Value], Value]:
    def apply(value: Value) -> Value:
        if is_array(value):
            return getattr(np, name)(value)
        result = getattr(math, name)(plain(number(value)))
        if plain(value) is value:
            return result
        import GTC

        return getattr(GTC, name)(value)

    return apply


def _numbers(arguments: tuple[Value, ...]) -> list[Value]:
    """The arguments, with the items of those that are lists."""
    values: list[Value] = []
    for given in arguments:
        values += given if isinstance(given, tuple) else [given]
    if not values:
        raise Missing
    return [number(value) for value in values]


def _sum(*arguments: Value) -> Value:
    return functools.reduce(operator.add, _numbers(arguments))


def _average(*arguments: Value) -> Value:
    return _sum(*arguments) / len(_numbers(arguments))


def _standard_deviation(*arguments: Value) -> Value:
    """Of a sample, so with n − 1."""
    values = _numbers(arguments)
    if len(values) < 2:
        raise Missing
    shifted = [value - values[0] for value in values]  # keeps equal values at exactly 0
    mean = _average(*shifted)
    variance = _sum(*((value - mean) * (value - mean) for value in shifted)) / (len(values) - 1)
    return _elementary("sqrt")(variance) if is_array(variance) or plain(variance) else 0.0


def _extreme(
    pick: Callable[..., Value], elementwise: Callable[[Value, Value], Value]
) -> Callable[..., Value]:
    def apply(*arguments: Value) -> Value:
        values = _numbers(arguments)
        if any(map(is_array, values)):
            return functools.reduce(elementwise, values)
        return pick(values, key=plain)

    return apply


def _absolute(value: Value) -> Value:
    # GTC's abs() drops the uncertainty.
    if is_array(value):
        return np.abs(value)
    return -value if plain(number(value)) < 0 else value


def _rounded(value: Value, places: Value) -> Value:
    """Rounds the estimate, and keeps its sensitivities."""
    if is_array(value):
        return np.round(value, int(places))
    return value + (round(plain(number(value)), int(places)) - plain(value))


def _count(values: Value) -> float:
    if not isinstance(values, tuple):
        raise FormulaError("count() needs a list")
    return float(len(values))


class Function(NamedTuple):
    """`arguments` is how many it takes; None is one or more."""

    apply: Callable[..., Value]
    arguments: int | None


FUNCTIONS = {
    "sqrt": Function(for_each_item(_elementary("sqrt")), 1),
    "exp": Function(for_each_item(_elementary("exp")), 1),
    "log": Function(for_each_item(_elementary("log")), 1),
    "log10": Function(for_each_item(_elementary("log10")), 1),
    "abs": Function(for_each_item(_absolute), 1),
    "min": Function(_extreme(min, np.minimum), None),
    "max": Function(_extreme(max, np.maximum), None),
    "sum": Function(_sum, None),
    "average": Function(_average, None),
    "stdev": Function(_standard_deviation, None),
    "round": Function(for_each_item(_rounded), 2),
    "count": Function(_count, 1),
}
