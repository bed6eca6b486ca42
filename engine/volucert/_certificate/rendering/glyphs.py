"""Refuse a character that no font has, which a page would show as a box, and say where the record has it."""

import html
from collections.abc import Iterator, Mapping

from ..._ground.errors import gathered
from ..._record import Record, resolved_data
from .assets import Assets

# These quote what a file or a balance gave, which nobody can correct.
_QUOTING = ("accounts", "log")


def printable(page: str, record: Record, assets: Assets) -> str:
    """The page, with a quoted character that no font has written as its code."""
    from ..fonts import no_font

    lacking = set(assets.fonts.uncovered(html.unescape(page)))
    if not lacking:
        return page
    quoted: set[str] = set()
    errors = []
    for field, text in _texts(resolved_data(record)):
        found = lacking.intersection(text)
        if field.startswith(_QUOTING):
            quoted |= found
        elif found:
            errors.append(no_font(sorted(found), field))
    if not errors and lacking - quoted:
        errors.append(no_font(sorted(lacking - quoted)))
    if errors:
        raise gathered(problem for error in errors for problem in error.problems)
    return page.translate({ord(character): f"[U+{ord(character):04X}]" for character in quoted})


def _texts(data: object, field: str = "") -> Iterator[tuple[str, str]]:
    """Every string in nested data, with its dotted field."""
    if isinstance(data, str):
        yield field, data
    elif isinstance(data, Mapping):
        for key, value in data.items():
            yield from _texts(value, f"{field}.{key}".lstrip("."))
    elif isinstance(data, list | tuple):
        for number, value in enumerate(data, 1):
            yield from _texts(value, f"{field}[{number}]")
