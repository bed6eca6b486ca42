"""An instrument's errors over time, from the register's history."""

import datetime
from typing import Any

from .._messages import Message, say
from .._quantities import dimension, size_of, with_unit
from .._rounding import brief
from .charts import Chart, legend
from .plot import Plot, Translate

Point = tuple[dict[str, Any], dict[str, Any]]
"""A certificate, and one of its series."""


def tracks(history: list[dict[str, Any]]) -> list[tuple[Message, list[Point]]]:
    """The points of each model, setting, channel and direction, without replaced certificates."""
    current = [entry for entry in history if not entry["replaced_by"]]
    several = {
        key: len({series[key] for entry in current for series in entry["series"]}) > 1
        for key in ("channel", "direction", "unit")
    }
    models = len({entry["model"] for entry in current}) > 1
    found: dict[tuple[object, ...], tuple[Message, list[Point]]] = {}
    for entry in current:
        for series in sorted(entry["series"], key=lambda one: one["stage"]):
            name = [
                *([entry["model"]] if models else []),
                with_unit(brief(series["setting"], 9), series["setting_unit"]),
            ]
            name += [say("channel {number}", number=series["channel"])] if several["channel"] else []
            name += [series["direction"]] if several["direction"] and series["direction"] else []
            key = (
                entry["model"],
                brief(series["setting"] * float(size_of(series["setting_unit"])), 9),
                series["channel"],
                series["direction"],
                dimension(series["unit"]),
            )
            found.setdefault(key, (Message("{parts}", {"parts": name}), []))[1].append((entry, series))
    return list(found.values())


def deviations(points: list[Point]) -> tuple[list[tuple[float, float, float | None]], str]:
    """Each point's error, U and limit, in the latest unit.

    Where a standard defines no error, the change since the first mean.
    """
    unit = points[-1][1]["unit"]
    scaled = [
        {
            name: series[name] and series[name] * float(size_of(series["unit"]) / size_of(unit))
            for name in ("mean", "error", "expanded", "limit")
        }
        for _, series in points
    ]
    return [
        (
            one["mean"] - scaled[0]["mean"] if one["error"] is None else one["error"],
            one["expanded"] or 0.0,
            one["limit"],
        )
        for one in scaled
    ], unit


def drift_chart(name: Message, points: list[Point], translate: Translate) -> Chart:
    days = [datetime.date.fromisoformat(entry["date"]).toordinal() for entry, _ in points]
    figures, unit = deviations(points)
    limit = figures[-1][2] or 0.0
    margin = max(1.0, (max(days) - min(days)) / 12)
    reach = [limit, -limit, *(error + sign * bar for error, bar, _ in figures for sign in (-1, 1))]
    plot = Plot(
        (min(days) - margin, max(days) + margin),
        reach,
        f"{translate(name)}: {translate(say('Error'))} / {unit}",
        translate,
        170,
        22,
    )
    if limit:
        plot.band(*plot.x_range, limit)
    plot.line(zip(days, (error for error, _, _ in figures), strict=True))
    labelled = -float("inf")
    for day, (_, series), (error, bar, _) in zip(days, points, figures, strict=True):
        plot.point(
            day, error, bar, int(series["stage"] == "as_found"), alert=series["verdict"].endswith("fail")
        )
        if plot.x(day) - labelled > 70:
            labelled = plot.x(day)
            plot.x_label(day, datetime.date.fromordinal(day).isoformat())
    details = [
        say("bars: ±U"),
        *([say("shaded: the limits")] if limit else []),
        *legend([say("As left"), say("As found")]),
    ]
    return Chart(plot.svg(), say("{title} ({details})", title=name, details=details))
