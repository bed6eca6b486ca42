"""What a lab's template sees of our objects: their data, with no path and no method that could do anything."""

import dataclasses
import datetime
from collections.abc import Mapping
from decimal import Decimal
from pathlib import PurePath
from typing import Any

from pydantic import BaseModel

from ..._ground.messages import Label, Message
from ..._ground.quantities import Quantity

_VALUES = (str, int, float, Decimal, datetime.date, Quantity, type(None))
# Methods that only give data, and that templates may already call.
_READERS = ("model_dump", "deliveries")


def plain(value: object) -> Any:
    if isinstance(value, _VALUES):
        return value
    if isinstance(value, PurePath):
        return value.name
    if isinstance(value, Message):
        return Message(plain(value.template), plain(value.values))
    if isinstance(value, Label):
        return Label(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    if isinstance(value, set | frozenset):
        return frozenset(map(plain, value))
    if isinstance(value, BaseModel) or dataclasses.is_dataclass(value):
        return Fields(value)
    return str(value)


class Fields:
    """An object's fields, each made plain when it is asked for: a whole standard would take too long."""

    __slots__ = ("_source",)

    def __init__(self, source: object) -> None:
        self._source = source

    def __getattr__(self, name: str) -> Any:
        is_machinery = name.startswith(("_", "model_")) and name not in ("model_extra", *_READERS)
        if is_machinery:
            raise AttributeError(name)
        value = getattr(self._source, name)
        if not callable(value):
            return plain(value)
        if name in _READERS:
            return lambda: plain(value())
        raise AttributeError(name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fields) and self._source == other._source

    def __str__(self) -> str:
        """Only what has words of its own: the default would spell out every field, paths too."""
        has_words = type(self._source).__str__ not in (object.__str__, BaseModel.__str__)
        return str(self._source) if has_words else repr(self)

    def __repr__(self) -> str:
        return type(self._source).__name__
