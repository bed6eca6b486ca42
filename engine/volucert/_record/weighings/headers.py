"""What a column's heading says: its role, its unit, and any setting, channel or stage."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from ..._errors import InputError
from ..._quantities import Quantity, dimension, known_unit, narrow, parse_quantity
from ..._resources import LOCALES

CONDITIONS = ("water_temperature", "air_temperature", "pressure", "humidity")
WEIGHED = ("reading", "before", "after")
KEYS = ("serial", "nominal", "setting", "channel", "stage", "direction")
ROLES = (
    *WEIGHED,
    *KEYS,
    "unit",
    "evaporation",
    "exclude",
    *CONDITIONS,
    "ignore",
)
_SETTING = re.compile(
    r"(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*([µμunm]?l|微升|毫升|steps)(?![a-z])", re.IGNORECASE
)
_BY_DIMENSION = {
    "mass": "reading",
    "length": "reading",
    "volume": "volume",
    "temperature": "water_temperature",
    "pressure": "pressure",
}


@dataclass(frozen=True)
class Heading:
    text: str = ""
    role: str = ""
    unit: str | None = None
    setting: Quantity | None = None
    channel: int | None = None
    stage: str | None = None
    numbered: bool = False


@cache
def _synonyms() -> dict[str, dict[str, re.Pattern[str]]]:
    data = tomllib.loads((LOCALES / "headers.toml").read_text(encoding="utf-8"))
    return {
        section: {
            name: re.compile(
                "|".join(rf"(?<![a-z]){word}(?![a-z])" if word.isascii() else word for word in words)
            )
            for name, words in entries.items()
        }
        for section, entries in data.items()
    }


def _words(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\W_]+", " ", text.replace("#", " no ").casefold()).strip()


def _first(section: str, words: str) -> str | None:
    return next((name for name, pattern in _synonyms()[section].items() if pattern.search(words)), None)


@lru_cache(maxsize=4096)
def stage_in(text: str) -> str | None:
    return _first("stages", _words(text[:200]))


@lru_cache(maxsize=4096)
def is_summary(label: str) -> bool:
    # S1 is a sample.
    return len(label) < 40 and _first("rows", re.sub(r"\bs ?\d", "", _words(label))) is not None


def settings_in(text: str) -> list[Quantity]:
    """A number whose comma is ambiguous is no clue."""
    found = []
    for match in _SETTING.finditer(narrow(text[:200])):
        try:
            found.append(parse_quantity(f"{match[1]} {match[2]}"))
        except InputError:
            continue
    return found


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    settings = settings_in(text)
    rest, unit = _split_unit(_SETTING.sub(" ", text[:200]) if settings else text[:200])
    words = _words(rest)
    if stage := _first("stages", words):
        words = _synonyms()["stages"][stage].sub(" ", words)
    role = _first("roles", words) or ""
    number = re.search(r"\d{1,4}", words)
    by_unit = _BY_DIMENSION.get(dimension(unit or ""), "")
    channel = int(number[0]) if number and role == "channel" else None
    if channel is not None or (role == "tip" and number):
        role = "reading" if channel is not None else "tip_reading"
    elif (role in ("", "repeat", "index", "serial", "tip") and by_unit) or (
        role == "channel" and by_unit == "reading"
    ):
        role = by_unit
    elif role in ("before", "after") and by_unit not in ("", "reading"):
        role = "ignore"
    elif (
        role in ("setting", "nominal", "volume", "repeat", "")
        and (settings or stage)
        and not (stage and role in ("setting", "nominal"))
    ):
        role = "reading"
    elif role == "reading" and by_unit == "volume":
        role = "volume"
    return Heading(text, role, unit, settings[-1] if settings else None, channel, stage, bool(number))


def _split_unit(text: str) -> tuple[str, str | None]:
    """The unit stands in brackets, or last: "mass (g)", "mass/g", "mass_in_g", "质量g"."""
    for found in re.finditer(r"[(\[【]([^()\[\]]*)[)\]】]", text):
        if unit := known_unit(re.sub(r"^(in |unit:|单位:|単位:)", "", found[1].strip())):
            return text.replace(found[0], " "), unit
    text = re.sub(r"(?<=[a-z]{2})(?=(Mg|G|Ul|Ml)$)", " ", text)
    last = re.search(r"([A-Za-zµμ°%]+|℃|毫克|克|微升|毫升)$", text.strip())
    rest = text.strip()[: last.start()] if last else text
    unit = known_unit(last[0]) if last else None
    # Alone or as a word, these are more often a mass, a minimum or a count than a unit.
    if unit in ("m", "min", "h", "steps") or (
        unit in ("L", "K", "°C", "°F") and not rest.strip() and text.isascii()
    ):
        return text, None
    return (rest, unit) if unit else (text, None)
