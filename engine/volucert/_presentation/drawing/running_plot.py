"""One series' deliveries as they come, against its limits. Drawn large, and styled by the page."""

from html import escape

from ..._evaluation.result_types import SeriesResult
from ..._ground.rounding import brief
from .plot import Translate

_WIDTH, _HEIGHT = 640, 230
_LINE_HEIGHT = 22
_LEFT, _RIGHT, _TOP, _BOTTOM = 92, 12, 14, 30


def running_plot(series: SeriesResult, deliveries_due: int, translate: Translate) -> str:
    values = [delivery.value for delivery in series.deliveries]
    centre = series.mean - (series.error or 0.0)
    held = series.deciding.get("systematic") or series.beside.get("systematic")
    limit = held.limit.value if held else 0.0
    kept = [value for number, value in enumerate(values, 1) if number not in series.excluded]
    reach = 1.15 * max(limit, *(abs(value - centre) for value in kept)) or abs(centre) / 100 or 1.0
    count = max(deliveries_due, len(values))

    def x(number: int) -> float:
        return _LEFT + (_WIDTH - _LEFT - _RIGHT) * (number - 0.5) / count

    def y(value: float) -> float:
        # An excluded delivery may lie far off, and is drawn at the edge.
        share = min(max((value - centre) / reach, -1), 1)
        return _TOP + (_HEIGHT - _TOP - _BOTTOM) * (1 - share) / 2

    shapes = []
    if limit:
        top, bottom = y(centre + limit), y(centre - limit)
        shapes.append(f'<path class="band" d="M{_LEFT} {top:.1f}H{_WIDTH - _RIGHT}V{bottom:.1f}H{_LEFT}Z"/>')
    for level in dict.fromkeys((centre - limit, centre, centre + limit)):
        shapes.append(_level("level", y(level)))
        # An outlier can squeeze the band until its three labels would overprint.
        if level == centre or abs(y(level) - y(centre)) >= _LINE_HEIGHT:
            shapes.append(_text(_LEFT - 8, y(level) + 6, translate(brief(level, 5)), "end"))
    shapes.append(_level("mean", y(series.mean)))
    for number, value in enumerate(values, 1):
        kind = "excluded" if number in series.excluded else "delivery"
        shapes.append(f'<circle class="{kind}" cx="{x(number):.1f}" cy="{y(value):.1f}" r="8"/>')
    every = 1 + count // 16
    shapes += [_text(x(number), _HEIGHT - 6, str(number), "middle") for number in range(1, count + 1, every)]
    label = escape(translate(series.label))
    return f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{label}">{"".join(shapes)}</svg>'


def _level(kind: str, y: float) -> str:
    return f'<path class="{kind}" d="M{_LEFT} {y:.1f}H{_WIDTH - _RIGHT}"/>'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
