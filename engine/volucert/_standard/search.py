"""Find the parts of one type anywhere in a standard."""

from collections.abc import Iterator
from typing import TypeVar

from pydantic import BaseModel

_Part = TypeVar("_Part")


def found_in(data: object, kind: type[_Part], place: str = "") -> Iterator[tuple[str, _Part]]:
    if isinstance(data, kind):
        yield place, data
    elif isinstance(data, BaseModel | dict):
        # Not a model's own iterator, which gives its cached properties too.
        parts = (
            data if isinstance(data, dict) else {key: getattr(data, key) for key in type(data).model_fields}
        )
        for key, value in parts.items():
            yield from found_in(value, kind, f"{place}.{key}".lstrip("."))
