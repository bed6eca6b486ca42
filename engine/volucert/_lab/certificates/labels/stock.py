"""What labels are printed on: a roll, or an A4 sheet. Lengths are in millimetres."""

import re
from dataclasses import dataclass

from ...._ground.errors import InputError, excerpt
from ...._ground.messages import say
from ...._ground.quantities import narrow

A4 = (210.0, 297.0)
DEFAULT_SIZES = {"roll": "50x25", "a4": "48.5x25.4"}
_SMALLEST = (30.0, 12.0)
_SHEET_MARGIN = 4.0
_PAIR = re.compile(r"(\d{1,3}(?:[.,]\d{1,3})?)\s*[x×*]\s*(\d{1,3}(?:[.,]\d{1,3})?)\s*(?:mm)?", re.IGNORECASE)


@dataclass(frozen=True)
class Stock:
    """`places` are the top left corners of a page's labels. The first `skip` of them are used up."""

    page: tuple[float, float]
    label: tuple[float, float]
    places: tuple[tuple[float, float], ...]
    skip: int = 0


def stock_of(paper: str, size: str | None, gap: str | None, skip: int) -> Stock:
    if paper not in DEFAULT_SIZES:
        raise InputError(
            say('"{value}" is not one of: {choices}', value=excerpt(paper), choices=list(DEFAULT_SIZES)),
            "--paper",
        )
    width, height = _pair(size or DEFAULT_SIZES[paper], "--size", "50x25")
    largest = (A4[0] - 2 * _SHEET_MARGIN, A4[1] - 2 * _SHEET_MARGIN)
    if not (_SMALLEST[0] <= width <= largest[0] and _SMALLEST[1] <= height <= largest[1]):
        raise InputError(
            say(
                "a label is from {smallest} to {largest} mm, width first",
                smallest=_shown(_SMALLEST),
                largest=_shown(largest),
            ),
            "--size",
        )
    if paper == "roll":
        if skip or gap:
            raise InputError(
                say("gaps and used labels apply only to a sheet of labels; choose A4, or leave this out"),
                "--skip" if skip else "--gap",
            )
        return Stock((width, height), (width, height), ((0.0, 0.0),))
    across, down = _pair(gap or "0x0", "--gap", "2.5x0")
    places = _places(width, height, across, down)
    if not 0 <= skip < len(places):
        raise InputError(say("this sheet has {count} labels; skip fewer", count=len(places)), "--skip")
    return Stock(A4, (width, height), places, skip)


def _pair(text: str, flag: str, example: str) -> tuple[float, float]:
    found = _PAIR.fullmatch(narrow(text).strip())
    if not found:
        raise InputError(say("expected millimetres across and down, as in {example}", example=example), flag)
    return float(found[1].replace(",", ".")), float(found[2].replace(",", "."))


def _shown(pair: tuple[float, float]) -> str:
    return f"{pair[0]:g}x{pair[1]:g}"


def _places(width: float, height: float, across: float, down: float) -> tuple[tuple[float, float], ...]:
    """A sheet whose labels fill its width is cut to the very edge. Any other has a margin."""
    fills_width = not across and abs(round(A4[0] / width) * width - A4[0]) < 0.5
    margin = -0.25 if fills_width else _SHEET_MARGIN
    lefts = _edges(A4[0], width, across, margin)
    return tuple((left, top) for top in _edges(A4[1], height, down, margin) for left in lefts)


def _edges(page: float, label: float, gap: float, margin: float) -> list[float]:
    """As many labels as fit, centred, which is how sheets are cut."""
    count = int((page - 2 * margin + gap) // (label + gap))
    first = (page - count * (label + gap) + gap) / 2
    return [first + index * (label + gap) for index in range(count)]
