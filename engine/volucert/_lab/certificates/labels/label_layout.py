"""Fit a label's lines and its QR code onto the stock. Nothing is cut off: type shrinks, or the label is refused."""

import datetime
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ...._certificate.rendering.plain_document import plain_pdf
from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._record import Lab
from .stock import Stock

_MARGIN = 1.5  # mm, since printers drift
_LINE_HEIGHT = 1.25
_SMALLEST_TYPE = 1.4  # mm: four points
_SMALLEST_MODULE = 0.25  # mm: two dots of a 203 dpi printer
_QUIET_MODULES = 2
_VERDICT_SCALE = 1.2


@dataclass(frozen=True)
class LabelLine:
    text: str
    is_verdict: bool = False


@dataclass(frozen=True)
class Sticker:
    """`code` goes into the QR code. `language` picks the shapes of Chinese and Japanese characters."""

    number: str
    code: str
    language: str
    lines: Sequence[LabelLine]


@dataclass(frozen=True)
class _Fitted:
    language: str
    lines: list[tuple[LabelLine, float]]
    code_side: float
    modules: int
    code_path: str


def labels_pdf(stickers: Sequence[Sticker], stock: Stock, lab: Lab, date: datetime.date) -> bytes:
    slots: list[_Fitted | None] = [None] * stock.skip
    slots += [_fitted(sticker, stock) for sticker in stickers]
    per_page = len(stock.places)
    pages = [
        [(place, label) for place, label in zip(stock.places, slots[start:], strict=False) if label]
        for start in range(0, len(slots), per_page)
    ]
    context = {"stock": stock, "pages": pages, "margin": _MARGIN, "line_height": _LINE_HEIGHT}
    return plain_pdf("office/labels.html", "en", lab, context, date)


def _fitted(sticker: Sticker, stock: Stock) -> _Fitted:
    width, height = (length - 2 * _MARGIN for length in stock.label)
    side = min(height, width * 0.33)
    modules, path = _qr_code(sticker.code)
    scales = [_VERDICT_SCALE if line.is_verdict else 1.0 for line in sticker.lines]
    by_height = height / (sum(scales) * _LINE_HEIGHT)
    by_width = [(width - side) / _width_in_ems(line) for line in sticker.lines]
    # One long line shrinks alone; the others keep one size between them.
    usual = min(by_height, sorted(by_width)[len(by_width) // 3])
    sizes = [min(usual * scale, most) for scale, most in zip(scales, by_width, strict=True)]
    if min(sizes) < _SMALLEST_TYPE or side / modules < _SMALLEST_MODULE:
        raise InputError(
            say(
                "the label of {number} would be too small to read; choose a larger size",
                number=sticker.number,
            ),
            "--size",
        )
    return _Fitted(sticker.language, list(zip(sticker.lines, sizes, strict=True)), side, modules, path)


def _width_in_ems(line: LabelLine) -> float:
    """An upper estimate, for the fonts that ship."""
    width = sum(map(_character_width, line.text))
    return width * 1.08 + 0.6 if line.is_verdict else width


def _character_width(character: str) -> float:
    if character in " .,:;/-()ijlrtfI1" and not character.isdigit():
        return 0.4
    if character in "MWmw@%&" or not character.isascii():
        return 0.0 if unicodedata.combining(character) else 1.0
    return 0.78 if character.isupper() else 0.62


def _qr_code(text: str) -> tuple[int, str]:
    """The modules along its side, quiet zone included, and an SVG path of the dark ones."""
    import segno

    if len(text) > 200:
        return 1000, ""  # too fine for any label, and so refused
    if text.isascii():
        code = segno.make_qr(text, error="m")
    else:
        code = segno.make_qr(text, error="m", mode="byte", encoding="utf-8", eci=True)
    rows = [list(row) for row in code.matrix_iter(border=_QUIET_MODULES)]
    squares = [f"M{x} {y}h1v1h-1z" for y, row in enumerate(rows) for x, dark in enumerate(row) if dark]
    return len(rows), "".join(squares)
