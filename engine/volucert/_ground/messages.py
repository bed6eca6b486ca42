"""Words for the user, held apart from their language until they are shown."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

Text = Mapping[str, str]
"""One wording per language code."""

_PLACEHOLDER = re.compile(r"\{([\w.]+)\}")


class Label(dict[str, str]):
    """A standard's own words. Unlike a user's text, they may be translated by a catalogue."""


class Figure(str):
    """Digits that are final but for the language's decimal sign."""

    __slots__ = ()


@dataclass(slots=True)
class Message:
    template: str | Text
    values: Mapping[str, object] = field(default_factory=dict)

    def __str__(self) -> str:
        return english(self)


def say(template: str, /, **values: object) -> Message:
    """Mark a message for the catalogues."""
    return Message(template, values)


@lru_cache(maxsize=1024)
def placeholders(template: str) -> frozenset[str]:
    return frozenset(_PLACEHOLDER.findall(template))


def fill(template: str, values: Mapping[str, object], show: Callable[[object], str]) -> str:
    # Not str.format: a lab's catalogue must not reach attributes.
    return _PLACEHOLDER.sub(lambda m: show(values[m[1]]) if m[1] in values else m[0], template)


def english(words: object) -> str:
    if isinstance(words, Message):
        return fill(english(words.template), words.values, english)
    if isinstance(words, Mapping):
        return str(words.get("en") or next(iter(words.values()), ""))
    if isinstance(words, list | tuple):
        return ", ".join(map(english, words))
    return str(words)
