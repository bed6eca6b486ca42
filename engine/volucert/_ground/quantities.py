"""Numbers and units, as people type them."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from .errors import InputError, excerpt
from .messages import Figure, Message, say

# Each unit's size in its dimension's base unit, which comes first and is what formulas work in.
_DIMENSIONS = {
    "volume": {"µL": "1", "nL": "1e-3", "mL": "1e3", "L": "1e6"},
    "mass": {"mg": "1", "µg": "1e-3", "g": "1e3", "kg": "1e6"},
    "length": {"mm": "1", "µm": "1e-3", "cm": "10", "m": "1e3"},
    "temperature": {"°C": "1", "K": "1", "mK": "1e-3", "°F": "0.5555555555555555555555555556"},
    "pressure": {
        "hPa": "1",
        "kPa": "10",
        "Pa": "0.01",
        "bar": "1e3",
        "mmHg": "1.33322387415",
        "inHg": "33.86389",
    },
    "density": {"kg/m³": "1", "g/mL": "1e3"},
    "specific volume": {"µL/mg": "1"},
    "expansion": {"/K": "1"},
    "time": {"h": "1", "min": "0.01666666666666666666666666667"},
    "ratio": {"%": "1"},
    "steps": {"steps": "1"},
}
_ZERO_POINTS = {"K": Decimal("273.15"), "mK": Decimal(273150), "°F": Decimal(32)}
_OTHER_SPELLINGS = {
    "µL": "mm3 microliter microlitre microliters microlitres 微升 マイクロリットル",
    "mL": "cm3 cc milliliter millilitre milliliters millilitres 毫升 ミリリットル",
    "L": "dm3 liter litre 升",
    "mg": "milligram milligrams 毫克 ミリグラム",
    "g": "gram grams 克 グラム",
    "µg": "mcg microgram micrograms 微克",
    "mm": "毫米",
    "°C": "c degc oc celsius 摄氏度 度",
    "°F": "f degf",
    "hPa": "mbar",
    "g/mL": "g/cm3 mg/ul kg/l",
    "kg/m³": "g/l mg/ml",
    "µL/mg": "ml/g cm3/g",
    "/K": "1/k k-1 /°c 1/°c °c-1",
    "%": "%rh rh% %r.h. percent",
    "h": "hour hours 小时 時間",
    "steps": "step 步 ステップ",
}
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    0x3000: 32,
    0xA0: 32,
    0x202F: 32,
    0x2009: 32,
    0x2212: 45,
}
_NUMBER = r"[-+]?\s?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
_QUANTITY = re.compile(rf"±?\s*({_NUMBER})\s*((?:1/)?[^\d\s.,+\-'][^,]{{0,24}})?", re.ASCII)
LARGEST = 1e15


def narrow(text: str) -> str:
    """Full-width ASCII as ASCII. Unlike NFKC, it does not make 102 of 10²."""
    return text.translate(_NARROW)


def _spelling(unit: str) -> str:
    folded = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°")).casefold()
    return re.sub(r"[\s^]", "", folded).replace("μ", "u").replace("−", "-")


_UNITS = {unit: (name, Decimal(size)) for name, units in _DIMENSIONS.items() for unit, size in units.items()}
_SPELLINGS = {_spelling(unit): unit for unit in _UNITS} | {
    _spelling(word): unit for unit, words in _OTHER_SPELLINGS.items() for word in words.split()
}


def known_unit(text: str) -> str | None:
    return text if text in _UNITS else _SPELLINGS.get(_spelling(text))


def dimension(unit: str) -> str:
    """A unit that we do not know is a dimension of its own, so a standard can bring one."""
    return _UNITS[unit][0] if unit in _UNITS else unit


def units_like(unit: str) -> list[str]:
    return list(_DIMENSIONS[dimension(unit)]) if unit in _UNITS else [unit]


def size_of(unit: str) -> Decimal:
    return _UNITS[unit][1] if unit in _UNITS else Decimal(1)


def check_unit(unit: str, like: str) -> None:
    if dimension(unit) != dimension(like):
        if not like:
            raise InputError(say("this is a plain number; leave out the unit {unit}", unit=excerpt(unit)))
        raise InputError(
            say(
                'the unit "{unit}" does not fit here; use one of: {units}',
                unit=excerpt(unit),
                units=units_like(like),
            )
        )


@dataclass(frozen=True)
class Quantity:
    number: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.number:f} {self.unit}".strip()

    def shown(self, bare: str = "") -> Message:
        return with_unit(Figure(f"{self.number:f}"), self.unit or bare)

    def to(self, unit: str, *, bare: str | None = None, absolute: bool = False) -> float:
        """The value in `unit`. Only an `absolute` temperature, unlike a difference, has a zero point."""
        if (own := self.unit or bare or unit) == unit:
            return float(self.number)
        check_unit(own, unit)
        number = self.number - _ZERO_POINTS.get(own, 0) if absolute else self.number
        return float(number * size_of(own) / size_of(unit))


def with_unit(figure: object, unit: str) -> Message:
    if unit == "steps":
        return say("{count} steps", count=figure)
    return Message("{figure}\xa0{unit}" if unit else "{figure}", {"figure": figure, "unit": unit})


def parse_quantity(value: object, *, decimal_comma: bool = False) -> Quantity:
    """A number with or without its unit.

    With `decimal_comma`, "1,002" is known not to be a thousand and two.
    """
    if isinstance(value, Quantity):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        if not abs(value) < LARGEST or (value and abs(value) < 1e-100):
            shown = value if isinstance(value, float) else "…"
            raise InputError(
                say("{value} is not a usable number; enter the value that was measured", value=shown)
            )
        return Quantity(Decimal(repr(value)))
    found = _QUANTITY.fullmatch(narrow(value).strip()) if isinstance(value, str) and len(value) < 80 else None
    if not found:
        raise InputError(
            say(
                '"{value}" is not a number; write one such as 20.5, with its unit if it has one',
                value=excerpt(value),
            )
        )
    digits = "".join(found[1].split())
    if not decimal_comma and is_ambiguous(digits):
        raise InputError(
            say(
                'the comma in "{value}" may mark decimals or thousands; write {point} or {plain}',
                value=digits,
                point=digits.replace(",", "."),
                plain=digits.replace(",", ""),
            )
        )
    number = Decimal(digits.replace(",", "."))
    parse_quantity(float(number))  # refuses a size that nothing measured has
    unit = (found[2] or "").strip()
    return Quantity(number, known_unit(unit) or excerpt(unit))


def is_ambiguous(digits: str) -> bool:
    return re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits) is not None


def parse_number(value: object) -> float:
    if type(value) is float and 1e-100 < abs(value) < LARGEST:
        return value
    return parse_quantity(value).to("")
