"""The volumes that a heading, a title or a file's name mentions, and which of them is the setting."""

import re
from typing import NamedTuple

from ...._ground.errors import InputError
from ...._ground.quantities import Quantity, narrow, parse_quantity
from ...sizes import is_volume, weighs
from ...vocabulary import pattern, words_of

_LONGEST = 200
_NUMBER = r"(?<![\d.,])(\d{1,9}(?:[.,]\d{1,9})?)"
_WITH_UNIT = re.compile(rf"{_NUMBER}[\s_]*([µμunm]?l|微升|毫升|steps)(?![a-z])", re.IGNORECASE | re.ASCII)
_BARE = re.compile(rf"{_NUMBER}(?![\d.,]*\s*(?:°|℃|%|(?:C|K|deg|min|s|h)\b|degree))", re.ASCII)
_TOLERANCE = re.compile(r"(?:±|\+/-) ?[\d.,]+")
_MODEL = re.compile(
    r"(?<![A-Za-z\d])[Pp]-?(?:2|10|20|50|100|200|300|1000|1200|5000|10000)(?:[GLMN](?![a-zA-Z]))?(?![\d.,])(?!\s?[µμunm]?[lL]\b)"
)
_RANGE_START = re.compile(r"\s*(?:[µμum]l)?\s*[-–~〜]\s*(\d{1,9})", re.IGNORECASE | re.ASCII)


class Size(NamedTuple):
    quantity: Quantity
    pointed_at: bool = False
    """After "at" or "set to"."""
    starts_range: bool = False


def model_size(text: str) -> str | None:
    """The "P200" by which labs call a 200 µL pipette."""
    found = _MODEL.search(text[:_LONGEST])
    return found[0].upper() if found else None


def names_a_size(text: str) -> bool:
    """As "200 µL pipette" does."""
    following = [words_of(text[found.end() :]) for found in _WITH_UNIT.finditer(text[:_LONGEST])]
    return any(pattern("instruments", "pipette").match(words) for words in following)


def without_sizes(text: str) -> str:
    return _WITH_UNIT.sub(" ", _MODEL.sub(" ", narrow(text[:_LONGEST])))


def sizes_in(text: str) -> tuple[Size, ...]:
    """Those with a unit come last. A number whose comma is ambiguous is no clue."""
    has_model, has_size = model_size(text) is not None, names_a_size(text)
    text = _TOLERANCE.sub(" ", _MODEL.sub(" ", narrow(text[:_LONGEST])))
    blanked = _WITH_UNIT.sub(lambda found: " " * len(found[0]), text)
    sizes = []
    for found in (*_BARE.finditer(blanked), *_WITH_UNIT.finditer(text)):
        try:
            quantity = parse_quantity(" ".join(found.groups()))
        except InputError:
            continue
        upper = _RANGE_START.match(text, found.end(1))
        starts_range = upper is not None and quantity.number < int(upper[1])
        is_second = (has_model and quantity.number > 1) or (
            has_size and re.fullmatch(r"\d+[05]", found[0]) is not None
        )
        pointed_at = is_second or _follows_at(text[: found.start()])
        sizes.append(Size(quantity, pointed_at and not starts_range, starts_range))
    return tuple(sizes)


def _follows_at(before: str) -> bool:
    words = words_of(before).removesuffix(" to")
    found = [one[0] for one in pattern("words", "at").finditer(words) if one.end() >= len(words) - 1]
    # The A of "A1" is no French "à".
    return bool(found) and (found[0] not in ("a", "en") or (before.endswith(" ") and before[-2].islower()))


def likeliest(sizes: list[Size], mass: float, unit: str | None, nominal: Quantity | None) -> Quantity:
    """What the words point at comes first, and the instrument's own size last. Else the mass decides."""

    def doubt(size: Size) -> tuple[bool, bool, bool, bool]:
        is_nominal = _is_nominal(size.quantity, nominal)
        return size.starts_range, not size.pointed_at, is_nominal, not size.quantity.unit

    ordered = sorted(sizes, key=lambda size: (doubt(size), -sizes.index(size)))
    pointed = [size.quantity for size in ordered if size.pointed_at]
    if len(pointed) == 1 and not _is_nominal(pointed[0], nominal):
        return pointed[0]
    fitting = [
        size.quantity for size in ordered if weighs(mass, unit, size.quantity) and not size.starts_range
    ]
    return fitting[0] if fitting else ordered[0].quantity


def _is_nominal(size: Quantity, nominal: Quantity | None) -> bool:
    if not nominal or not is_volume(nominal.unit) or not is_volume(size.unit or nominal.unit):
        return False
    return size.to(nominal.unit) == nominal.to(nominal.unit)
