"""Values in their order, against a control chart's limits."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from ..._evaluation.control_chart import ControlLimits, chart_rules, observed_limits, signals
from ..._ground.messages import say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from .charts import Chart
from .drift import Point, deviations_of
from .plot import ALERT, INK, Plot, Translate

SIGNAL_LABELS = {
    "out_of_control": say("Out of control"),
    "investigate": say("A trend or a shift: investigate"),
    "warning": say("Beyond a warning limit"),
}
_MOST_DRAWN = 120
_MOST_LABELS = 7


@dataclass(frozen=True)
class ControlChart:
    """`signals` has a label, or nothing, for each value."""

    chart: Chart
    signals: Sequence[object]


def control_chart(
    title: object,
    unit: str,
    dated: Sequence[tuple[datetime.date, float]],
    translate: Translate,
    *,
    tolerance: float = 0.0,
    target_sd: float | None = None,
) -> ControlChart:
    """The values are deviations from a reference, so a target's centre is 0."""
    values = [value for _, value in dated]
    # A value that failed would widen the limits for all that follow.
    within = [value for value in values if not tolerance or abs(value) <= tolerance]
    limits = ControlLimits(0.0, target_sd) if target_sd else observed_limits(within)
    found = signals(values, limits)
    first, rules = max(0, len(values) - _MOST_DRAWN), chart_rules()
    reach = [*values[first:], -tolerance, tolerance, *(limits.at(rules.action) if limits else ())]
    plot = Plot((first - 1, len(values)), reach, f"{translate(title)} / {unit}", translate, 190, 22)
    if tolerance:
        plot.band(*plot.x_range, tolerance)
    if limits:
        _draw_limits(plot, limits)
    plot.line(list(enumerate(values))[first:])
    for place in range(first, len(values)):
        plot.point(
            place, values[place], None, 2 if found[place] else 0, alert=found[place] == "out_of_control"
        )
    for place in range(first, len(values), 1 + (len(values) - first) // _MOST_LABELS):
        plot.x_label(place, dated[place][0].isoformat())
    caption = say("{title} ({details})", title=say("Control chart"), details=_key(limits, unit, tolerance))
    return ControlChart(Chart(plot.svg(), caption), [SIGNAL_LABELS.get(one or "", "") for one in found])


def _draw_limits(plot: Plot, limits: ControlLimits) -> None:
    rules, (left, right) = chart_rules(), map(plot.x, plot.x_range)
    for deviations, colour, dashed in (
        (0, INK, False),
        (rules.warning, "#7a5200", True),
        (rules.action, ALERT, False),
    ):
        for level in set(limits.at(deviations)):
            plot.draw(f"M{left:.1f} {plot.y(level):.1f}H{right:.1f}", stroke=colour, width=0.8, dashed=dashed)


def _key(limits: ControlLimits | None, unit: str, tolerance: float) -> list[object]:
    key: list[object] = [say("shaded: the limits")] if tolerance else []
    if limits is None:
        return [
            *key,
            say("control limits are drawn from {count} values that differ", count=chart_rules().least_values),
        ]
    figures = {name: with_unit(brief(getattr(limits, name), 3), unit) for name in ("centre", "sd")}
    key += [
        say("centre {centre}, s = {sd}", **figures),
        say("dashed: warning limits"),
        say("red: action limits"),
    ]
    if limits.is_provisional:
        key.append(say("provisional until there are {count} values", count=chart_rules().fixed_from))
    return key


def instrument_chart(
    name: object, points: Sequence[Point], translate: Translate
) -> tuple[ControlChart, list[Point]]:
    """Of a reference instrument's errors as found, with the points that it has."""
    found = [point for point in points if point[1].stage == "as_found"] or list(points)
    deviations = deviations_of(found)
    dated = [(entry.date, one.error) for (entry, _), one in zip(found, deviations, strict=True)]
    title = say("{label}: {value}", label=name, value=say("Error"))
    return control_chart(title, found[-1][1].unit, dated, translate, tolerance=deviations[-1].limit), found
