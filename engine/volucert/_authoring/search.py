"""Find the parts of one type anywhere in a standard."""

from collections.abc import Iterator
from typing import TypeVar

from pydantic import BaseModel

_Part = TypeVar("_Part")


def found_in(data: object, kind: type[_Part], place: str = "") -> Iterator[tuple[str, _Part]]:
    if isinstance(data, kind):
        yield place, data
    elif isinstance(data, BaseModel | dict):
        for key, value in data.items() if isinstance(data, dict) else data:
            yield from found_in(value, kind, f"{place}.{key}".lstrip("."))
