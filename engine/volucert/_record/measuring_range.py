"""The upper end of a piece of equipment's `range`, which is free text such as "(0.01 ~ 220) g"."""

import re
from decimal import Decimal

from .._ground.quantities import Quantity, dimension, known_unit, narrow

# These figures often stand in the same text, and are not the range.
_OTHER_FIGURE = re.compile(
    r"(?:(?<![a-z])(?:d|e|min(?:imum)?(?:\.?\s*(?:weight|load))?|readability|resolution)\b\.?|分度值|目量|最小表示|最小称量值?|最小計量値)\s*[=:]?\s*[\d.,]+\s*[^\W\d_]*",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:[, ']\d{3})+(?!\d)")
# Numbers that share the unit after the last of them, as in "220/82 g".
_SIZES = re.compile(r"((?:\d{1,9}(?:[.,]\d{1,9})?[\s/~〜–—-]{0,4}){1,4})\)?\s*([^\W\d_]+)")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


def upper_end(text: str, unit: str) -> float | None:
    """The largest size in the text, in `unit`. None where it has no size of that sort."""
    text = _OTHER_FIGURE.sub(" ", narrow(text))
    text = _GROUPED.sub(lambda found: re.sub(r"\D", "", found[0]), text)
    sizes = []
    for numbers, word in _SIZES.findall(text):
        own = known_unit(word)
        if own and dimension(own) == dimension(unit):
            for number in _NUMBER.findall(numbers):
                sizes.append(Quantity(Decimal(number.replace(",", ".")), own).to(unit))
    return max(sizes, default=None)
