"""An instrument's errors over time, from the register's history."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._evaluation import term_labels
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import dimension, size_of, with_unit
from ..._ground.rounding import brief
from ..issued.certificate_entry import CertificateEntry, SeriesSummary
from .charts import Chart, legend
from .plot import Plot, Translate, stacked

Point = tuple[CertificateEntry, SeriesSummary]

HEADINGS = (
    say("Date of calibration"),
    say("Stage"),
    say("Mean value"),
    say("Error"),
    "U",
    say("Drift, within [ limits ]"),
)
_GAUGE_WIDTH = 25
_LABEL_WIDTH = 70


@dataclass(frozen=True)
class Deviation:
    error: float
    expanded: float
    limit: float


def tracks(history: Sequence[CertificateEntry]) -> list[tuple[Message, list[Point]]]:
    """The points of each model, setting, channel and direction, without replaced or withdrawn certificates."""
    points = [
        (entry, series)
        for entry in history
        if entry.is_valid
        for series in sorted(entry.series, key=lambda one: one.stage)
    ]
    found: dict[tuple[object, ...], list[Point]] = {}
    for entry, series in points:
        setting = brief(series.setting * float(size_of(series.setting_unit)), 9)
        key = (entry.model, setting, series.channel, series.direction, dimension(series.unit))
        found.setdefault(key, []).append((entry, series))
    return [(_name(track[0], points), track) for track in found.values()]


def _name(point: Point, among: list[Point]) -> Message:
    """As much as tells this track from the others."""
    entry, series = point
    parts: list[object] = []
    if any(other.model != entry.model for other, _ in among):
        parts.append(entry.model)
    parts.append(with_unit(brief(series.setting, 9), series.setting_unit))
    if any(other.channel != series.channel for _, other in among):
        parts.append(say("channel {number}", number=series.channel))
    if series.direction and any(other.direction != series.direction for _, other in among):
        parts.append(series.direction)
    return Message("{parts}", {"parts": parts})


def deviations_of(points: list[Point]) -> list[Deviation]:
    """In the latest unit. Where a standard defines no error, the change since the first mean."""
    latest = size_of(points[-1][1].unit)
    scales = [float(size_of(series.unit) / latest) for _, series in points]
    first_mean = points[0][1].mean * scales[0]
    deviations = []
    for (_, series), scale in zip(points, scales, strict=True):
        error = series.mean * scale - first_mean if series.error is None else series.error * scale
        deviations.append(Deviation(error, (series.expanded or 0.0) * scale, (series.limit or 0.0) * scale))
    return deviations


def drift_rows(points: list[Point]) -> list[tuple[object, ...]]:
    """Under HEADINGS, with a gauge in characters."""
    deviations = deviations_of(points)
    reach = 1.2 * max(max(abs(one.error), one.limit) for one in deviations) or 1.0
    rows: list[tuple[object, ...]] = []
    for (entry, series), deviation in zip(points, deviations, strict=True):
        figures = [_shown(series.reported[key], series.unit) for key in ("mean", "error", "expanded")]
        rows.append(
            (entry.date.isoformat(), term_labels.STAGES[series.stage], *figures, _gauge(deviation, reach))
        )
    return rows


def _shown(figure: str | None, unit: str) -> object:
    return with_unit(Figure(figure), unit) if figure else "–"


def _gauge(deviation: Deviation, reach: float) -> str:
    marks = [(0.0, "|")]
    if deviation.limit:
        marks += [(-deviation.limit, "["), (deviation.limit, "]")]
    cells = [" "] * _GAUGE_WIDTH
    for value, mark in (*marks, (deviation.error, "*")):
        cells[round((value / reach + 1) * (_GAUGE_WIDTH - 1) / 2)] = mark
    return "".join(cells)


def drift_chart(name: Message, points: list[Point], translate: Translate) -> Chart:
    days = [entry.date.toordinal() for entry, _ in points]
    deviations = deviations_of(points)
    limit = deviations[-1].limit
    margin = max(1.0, (max(days) - min(days)) / 12)
    reach = [limit, -limit, *(one.error + sign * one.expanded for one in deviations for sign in (-1, 1))]
    title = f"{translate(name)}: {translate(say('Error'))} / {points[-1][1].unit}"
    plot = Plot((min(days) - margin, max(days) + margin), reach, title, translate, 170, 22)
    if limit:
        plot.band(*plot.x_range, limit)
    plot.line(zip(days, (one.error for one in deviations), strict=True))
    labelled = -float("inf")
    for day, (entry, series), one in zip(days, points, deviations, strict=True):
        plot.point(
            day,
            one.error,
            one.expanded,
            int(series.stage == "as_found"),
            alert=series.verdict.endswith("fail"),
        )
        if plot.x(day) - labelled > _LABEL_WIDTH:
            labelled = plot.x(day)
            plot.x_label(day, entry.date.isoformat())
    details: list[object] = [say("bars: ±U")]
    if limit:
        details.append(say("shaded: the limits"))
    details += legend([say("As left"), say("As found")])
    return Chart(plot.svg(), say("{title} ({details})", title=name, details=details))


def drift_picture(history: Sequence[CertificateEntry], translate: Translate) -> str:
    """Every track's chart, in one SVG."""
    return stacked([drift_chart(name, points, translate).svg for name, points in tracks(history)])
