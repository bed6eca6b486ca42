"""Look words up in locales/headers.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache

from .._ground.resources import LOCALES
from . import thresholds

_LONGEST = 200
_SIGNS = {"#": " no ", "№": " no ", "+": " plus ", "&": " plus ", "@": " at "}


@cache
def _entries() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads((LOCALES / "headers.toml").read_text(encoding="utf-8"))


@cache
def pattern(section: str, name: str) -> re.Pattern[str]:
    words = _entries()[section][name]
    latin = "|".join(word.replace("*", "[a-z]*") for word in words if word.isascii())
    others = [word for word in words if not word.isascii()]
    return re.compile("|".join([rf"(?<![a-z])(?:{latin})(?![a-z])", *others]))


def _without_accents(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)))


@lru_cache(maxsize=8192)
def words_of(text: str) -> str:
    """Lower-case words, with single spaces between them."""
    text = re.sub(r"\b[Nn]\.?\s?[°º]", " no ", text[:_LONGEST])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", _without_accents(text))
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    return re.sub(r"[\W_]+", " ", text.casefold()).strip()


def names_in(section: str) -> list[str]:
    return list(_entries()[section])


def matches(section: str, words: str) -> list[str]:
    """The names of the section's entries that have one of these words, in the file's order."""
    return [name for name in names_in(section) if pattern(section, name).search(words)]


def mentions(text: str, name: str, section: str = "words") -> bool:
    return pattern(section, name).search(words_of(text)) is not None


@lru_cache(maxsize=4096)
def is_answer(text: str, name: str) -> bool:
    """Whether the whole cell is one of these words."""
    return " ".join(_without_accents(text[:_LONGEST]).casefold().split()) in _entries()["answers"][name]


@lru_cache(maxsize=4096)
def stage_in(text: str) -> str | None:
    return next(iter(matches("stages", words_of(text))), None)


@lru_cache(maxsize=4096)
def is_summary(label: str) -> bool:
    if label in ("x", "x̄", "X̄", "Ø", "σ", "Σ"):
        return label != "x"
    # S1 is a sample.
    words = re.sub(r"\bs ?\d", "", words_of(label))
    return len(label) < thresholds.LONGEST_SUMMARY and pattern("rows", "summary").search(words) is not None


@lru_cache(maxsize=4096)
def non_delivery(label: str) -> tuple[str, bool] | None:
    """Which kind of row the label names, and whether it says nothing else."""
    words = words_of(label)
    for name in ("unstable", "prewet", "blank", "tare", "doubtful"):
        rest, count = pattern("rows", name).subn("", words)
        if count:
            rest = pattern("roles", "reading").sub("", pattern("roles", "repeat").sub("", rest))
            return name, len(re.sub(r"[\d\s]", "", rest)) <= 2
    return None


@lru_cache(maxsize=4096)
def other_liquid(text: str) -> bool:
    return (
        mentions(text, "other_liquid") and not mentions(text, "cleaning") and not mentions(text, "customer")
    )


def names_a_weighing(label: str) -> bool:
    return not pattern("words", "weighing").sub("", words_of(label)).strip()


def is_water(text: str) -> bool:
    mixed = mentions(text, "other_liquid") or mentions(text, "mixture") or "%" in text
    return (mentions(text, "water") or mentions(text, "pure")) and not mixed
