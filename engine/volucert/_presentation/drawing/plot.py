"""A small SVG plot. It prints in grey too: shapes carry the meaning, and colour only helps."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from html import escape

from ..._ground.rounding import brief

INK, GRID, BAND, ALERT = "#1b3a5c", "#d5dae0", "#e3eef6", "#b3261e"
MARKERS = "●○■□▲△"
WIDTH = 680
_LEFT, _RIGHT, _TOP = 58, 10, 20
_FONT_SIZE = 10.5
_CAPTION_HEIGHT = 30
Translate = Callable[[object], str]


def ticks(low: float, high: float) -> list[float]:
    """Round values that reach past both ends."""
    span = (high - low) or abs(high) or 1.0
    magnitude = 10.0 ** math.floor(math.log10(span / 5))
    step = next(factor * magnitude for factor in (1, 2, 5, 10) if span / (factor * magnitude) <= 6)
    return [index * step for index in range(math.floor(low / step - 1e-9), math.ceil(high / step + 1e-9) + 1)]


def decades(low: float, high: float) -> list[float]:
    """Whole logarithms that reach past both ends."""
    return [*range(math.floor(low - 1e-9), math.ceil(high + 1e-9) + 1)]


def _width(text: str) -> float:
    """Exact for figures in the certificate's font, and near enough for words."""
    return _FONT_SIZE * sum(map(_advance, text))


def _advance(sign: str) -> float:
    if unicodedata.east_asian_width(sign) in "WF":
        return 1
    return 0.268 if sign in " .,:" else 0.572


class Plot:
    """Strokes of one style are gathered into one path, which a PDF draws far faster than many shapes."""

    def __init__(
        self,
        x_range: tuple[float, float],
        y_values: Iterable[float],
        y_title: str,
        translate: Translate,
        height: int = 200,
        bottom: int = 34,
        *,
        in_decades: bool = False,
    ) -> None:
        """With `in_decades`, the values on the vertical axis are logarithms."""
        values = list(y_values)
        self.levels = (decades if in_decades else ticks)(min(values), max(values))
        self.x_range, self.height, self.floor, self.title = x_range, height, height - bottom, y_title
        self.paths: dict[str, list[str]] = {f'fill="{BAND}"': []}
        self.texts: list[str] = []
        for level in self.levels:
            self.draw(
                f"M{_LEFT} {self.y(level):.1f}H{WIDTH - _RIGHT}",
                stroke=GRID if level or in_decades else "#6b7580",
                width=0.7,
            )
            self.text(
                _LEFT - 6, self.y(level) + 3.5, translate(brief(10**level if in_decades else level)), "end"
            )
        self.text(0, 10, y_title, "start")

    def x(self, value: float) -> float:
        low, high = self.x_range
        return _LEFT + (WIDTH - _LEFT - _RIGHT) * (value - low) / ((high - low) or 1)

    def y(self, value: float) -> float:
        return self.floor - (self.floor - _TOP) * (value - self.levels[0]) / (
            self.levels[-1] - self.levels[0]
        )

    def draw(
        self, path: str, *, stroke: str = INK, fill: str = "none", width: float = 1, dashed: bool = False
    ) -> None:
        style = f'fill="{fill}" stroke="{stroke}" stroke-width="{width}"' + (
            ' stroke-dasharray="5 3"' if dashed else ""
        )
        self.paths.setdefault(style, []).append(path)

    def text(self, x: float, y: float, text: str, anchor: str = "middle") -> None:
        # Not text-anchor: in a PDF that makes a group, whose edge Chrome's viewer clips off the first digit.
        left = x - _width(text) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        self.texts.append(f'<text x="{left:.1f}" y="{y:.1f}">{escape(text)}</text>')

    def x_label(self, value: float, text: str, line: int = 0) -> None:
        self.text(self.x(value), self.floor + 14 + 14 * line, text)

    def band(self, start: float, end: float, limit: float, *, dashed: bool = False) -> None:
        left, right, top, bottom = self.x(start), self.x(end), self.y(limit), self.y(-limit)
        if not dashed:
            self.paths[f'fill="{BAND}"'].append(f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}Z")
        self.draw(
            f"M{left:.1f} {top:.1f}H{right:.1f}M{left:.1f} {bottom:.1f}H{right:.1f}",
            stroke="#4a7ba6",
            dashed=dashed,
        )

    def line(self, points: Iterable[tuple[float, float]], *, dashed: bool = False) -> None:
        self.draw(
            "M" + "L".join(f"{self.x(x):.1f} {self.y(y):.1f}" for x, y in points), width=0.8, dashed=dashed
        )

    def point(
        self, x_value: float, value: float, bar: float | None, marker: int, *, alert: bool = False
    ) -> None:
        x, y, colour = self.x(x_value), self.y(value), ALERT if alert else INK
        if bar:
            top, bottom = self.y(value + bar), self.y(value - bar)
            self.draw(
                f"M{x:.1f} {top:.1f}V{bottom:.1f}M{x - 3:.1f} {top:.1f}h6M{x - 3:.1f} {bottom:.1f}h6",
                stroke=colour,
                width=0.9,
            )
        shapes = (
            f"M{x - 2.8:.1f} {y:.1f}c0 -3.73 5.6 -3.73 5.6 0c0 3.73 -5.6 3.73 -5.6 0Z",
            f"M{x - 2.5:.1f} {y - 2.5:.1f}h5v5h-5Z",
            f"M{x:.1f} {y - 3.2:.1f}l3.2 5.6h-6.4Z",
        )
        self.draw(shapes[marker // 2 % 3], stroke=colour, fill="#fff" if marker % 2 else colour, width=1.1)

    def svg(self) -> str:
        # Markers go on last, over every bar and line.
        layers = sorted(self.paths.items(), key=lambda layer: 'stroke-width="1.1"' in layer[0])
        paths = "".join(f'<path {style} d="{"".join(parts)}"/>' for style, parts in layers if parts)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {self.height}" role="img" aria-label="{escape(self.title)}" '
            f'font-family="Volucert Sans, Volucert CJK, sans-serif" font-size="{_FONT_SIZE}">{paths}<g fill="#333">{"".join(self.texts)}</g></svg>'
        )


def stacked(plots: list[str], height: int = 180, captions: Sequence[str] = ()) -> str:
    """Several plots as one picture, each with its caption under it if there are any."""
    step = height + (_CAPTION_HEIGHT if captions else 0)
    parts = [
        svg.replace("<svg ", f'<svg y="{index * step}" height="{height}" ', 1)
        for index, svg in enumerate(plots)
    ]
    for index, caption in enumerate(captions):
        font = f'font-family="sans-serif" font-size="{_FONT_SIZE * min(1, WIDTH / _width(caption)):.1f}"'
        parts.append(f'<text y="{index * step + height + 8}" {font}>{escape(caption)}</text>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {step * len(plots)}"><rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
