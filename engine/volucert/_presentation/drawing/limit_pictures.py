"""A standard's limits against the nominal value, on logarithmic scales, where a misplaced decimal point stands out."""

import math
from collections.abc import Iterator

from ..._evaluation.sweep import LimitCurve, limit_curves
from ..._evaluation.sweep.limit_curves import CurveStep
from ..._evaluation.sweep.sweep_points import size_label
from ..._ground.messages import Message, say
from ..._ground.rounding import brief
from ..._standard.standard import Standard
from ..results.findings import listed
from ..terminal.blocks import BLANK, Block, Paragraph, TextTable
from .charts import Chart, legend
from .plot import Plot, Translate, decades

KIND_TITLES = {"systematic": say("Systematic error"), "random": say("Random error")}
_MOST_VARIANTS_NAMED = 4
_MARKS_PER_DECADE = 8
_MOST_MARKS = 32


def limit_charts(standard: Standard, translate: Translate) -> list[Chart]:
    return [_chart(standard, curve, translate) for curve in limit_curves(standard)]


def _name(curve: LimitCurve) -> object:
    named: list[object] = [*curve.variants[:_MOST_VARIANTS_NAMED]]
    if len(curve.variants) > len(named):
        named.append(say("… and {count} more", count=len(curve.variants) - len(named)))
    return listed(named)


def _percentages(step: CurveStep, kind: str) -> dict[float, float]:
    return {size: 100 * limits[kind] / size for size, limits in step.limits_by_size.items() if kind in limits}


def _kinds(curve: LimitCurve) -> list[str]:
    return [kind for kind in KIND_TITLES if any(_percentages(step, kind) for step in curve.steps)]


def _chart(standard: Standard, curve: LimitCurve, translate: Translate) -> Chart:
    kinds = _kinds(curve)
    lines = [
        (
            marker,
            [(math.log10(size), math.log10(percent)) for size, percent in _percentages(step, kind).items()],
        )
        for marker, kind in enumerate(kinds)
        for step in curve.steps
    ]
    sizes, shares = zip(*(point for _, line in lines for point in line), strict=True)
    across = decades(min(sizes), max(sizes))
    title = translate(say("Limit, in % of the nominal value"))
    plot = Plot((across[0], across[-1] + 0.2), shares, title, translate, 170, 22, in_decades=True)
    for decade in across:
        plot.x_label(decade, translate(size_label(10**decade, standard.attributes["nominal"].unit)))
    for marker, line in lines:
        if line:
            plot.line(line, dashed=bool(marker))
            plot.point(*line[-1], None, marker)
    key = legend([KIND_TITLES[kind] for kind in kinds])
    return Chart(plot.svg(), say("{title} ({details})", title=_name(curve), details=key))


def limit_blocks(standard: Standard) -> Iterator[Block]:
    """The same in characters: a line for each row of a table, with a bar for each limit."""
    for curve in limit_curves(standard):
        kinds = _kinds(curve)
        headings: list[object] = [standard.attributes["nominal"].title]
        columns: list[list[object]] = [[_sizes(standard, step) for step in curve.steps]]
        for kind in kinds:
            headings += [KIND_TITLES[kind], "%", ""]
            columns += _columns(standard, curve, kind)
        yield from (BLANK, Paragraph(_name(curve), bold=True))
        yield TextTable(headings, list(zip(*columns, strict=True)), left=range(3, len(headings), 3), indent=4)


def _sizes(standard: Standard, step: CurveStep) -> object:
    first, last = (
        size_label(pick(step.limits_by_size), standard.attributes["nominal"].unit) for pick in (min, max)
    )
    return first if first == last else Message("{first} – {last}", {"first": first, "last": last})


def _columns(standard: Standard, curve: LimitCurve, kind: str) -> list[list[object]]:
    """Each limit at the largest size of its step."""
    ends = [max(_percentages(step, kind).items(), default=None) for step in curve.steps]
    least = min(percent for _, percent in filter(None, ends))
    rows: list[tuple[object, ...]] = []
    for end in ends:
        if end is None:
            rows.append(("–", "–", ""))
            continue
        size, percent = end
        marks = min(1 + round(_MARKS_PER_DECADE * math.log10(percent / least)), _MOST_MARKS)
        rows.append(
            (
                size_label(percent * size / 100, standard.measurement.result_unit),
                brief(percent, 3),
                "█" * marks,
            )
        )
    return [list(column) for column in zip(*rows, strict=True)]
