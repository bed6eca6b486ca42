"""The errors against their limits; or, for a fit, the line and its residuals."""

from dataclasses import dataclass

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import SeriesResult
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..results.budgets import line_name
from ..results.result_tables import unit_word
from .plot import MARKERS, Plot, Translate, ticks

_MOST_CHANNEL_LABELS = 40
_MOST_SETTING_LABELS = 12
# The series at each setting and channel, from left to right.
_Slots = dict[tuple[float, int], list[SeriesResult]]


@dataclass(frozen=True)
class Chart:
    svg: str
    caption: Message


def charts(result: Evaluation, translate: Translate) -> list[Chart]:
    if result.fits:
        return [_line_chart(result, translate), _residual_chart(result, translate)]
    if result.series and all(series.error is not None for series in result.series):
        return [_error_chart(result, translate)]
    return []


def legend(names: list[object]) -> list[Message]:
    return [
        Message("{marker}\xa0{name}", {"marker": MARKERS[index % len(MARKERS)], "name": name})
        for index, name in enumerate(names)
    ]


def _caption(title: object, details: list[object]) -> Message:
    if not details:
        return Message("{title}", {"title": title})
    return say("{title} ({details})", title=title, details=details)


def _bar(series: SeriesResult) -> float:
    return series.uncertainty.expanded if series.uncertainty else 0.0


def _limit(series: SeriesResult) -> float | None:
    """A limit on the relative error is drawn so that the point lies on the side that the verdict has it."""
    held = series.deciding.get("systematic") or series.beside.get("systematic")
    if not held:
        return None
    if held.found and series.error:
        return held.bound * abs(series.error / held.found)
    return held.limit.value


def _error_chart(result: Evaluation, translate: Translate) -> Chart:
    slots: _Slots = {}
    for series in sorted(result.series, key=lambda one: (one.setting, one.channel, one.stage)):
        slots.setdefault((series.setting, series.channel), []).append(series)
    reach = [0.0]
    for series in result.series:
        error, limit = series.error or 0.0, _limit(series) or 0.0
        reach += [error - _bar(series), error + _bar(series), -limit, limit]
    has_channels = result.record.instrument.channels > 1
    title = f"{translate(result.standard.formulas['error'].title)} / {result.series[0].unit}"
    height, bottom = (170, 34) if has_channels else (150, 20)
    plot = Plot((0, len(slots)), reach, title, translate, height, bottom)
    stages = sorted({series.stage for series in result.series}, reverse=True)
    _draw_slots(plot, slots, stages)
    if has_channels:
        _label_channels(plot, slots)
    for setting, (first, last) in list(_spans(slots).items())[
        :: 1 + len(_spans(slots)) // _MOST_SETTING_LABELS
    ]:
        label = translate(
            with_unit(*next(one for one in result.series if one.setting == setting).printed_setting)
        )
        plot.x_label((first + last + 1) / 2, label, int(has_channels))
    name = say("Errors by setting and channel") if has_channels else say("Errors by setting")
    return Chart(plot.svg(), _caption(name, _error_key(result, stages)))


def _spans(slots: _Slots) -> dict[float, tuple[int, int]]:
    """The first and the last slot of each setting."""
    spans: dict[float, tuple[int, int]] = {}
    for place, (setting, _) in enumerate(slots):
        spans[setting] = (spans.get(setting, (place,))[0], place)
    return spans


def _draw_slots(plot: Plot, slots: _Slots, stages: list[str]) -> None:
    spans, gap = _spans(slots), min(0.3, len(slots) / 90)
    for place, ((setting, _), members) in enumerate(slots.items()):
        first, last = spans[setting]
        start = place + (gap if place == first else 0)
        end = place + 1 - (gap if place == last else 0)
        _draw_limits(plot, members, start, end)
        for number, series in enumerate(members, 1):
            held = series.deciding.get("systematic")
            is_outside = held is not None and held.verdict != "pass"
            x = place + number / (len(members) + 1)
            plot.point(x, series.error or 0.0, _bar(series), stages.index(series.stage), alert=is_outside)


def _draw_limits(plot: Plot, members: list[SeriesResult], start: float, end: float) -> None:
    """Stages share a band, unless their limits differ."""
    banded = members if len({brief(_limit(one) or 0.0) for one in members}) > 1 else members[-1:]
    width = (end - start) / len(banded)
    for number, series in enumerate(banded):
        limit, left = _limit(series), start + number * width
        if limit is not None:
            plot.band(left, left + width, limit, dashed="systematic" not in series.deciding)


def _label_channels(plot: Plot, slots: _Slots) -> None:
    step = 1 if len(slots) <= _MOST_CHANNEL_LABELS else 2 * len(slots) // _MOST_CHANNEL_LABELS
    for place, (_, channel) in enumerate(slots):
        if (channel - 1) % step == 0:
            plot.x_label(place + 0.5, str(channel))


def _error_key(result: Evaluation, stages: list[str]) -> list[object]:
    key: list[object] = []
    if any(map(_bar, result.series)):
        key.append(say("bars: ±U"))
    if any("systematic" in series.deciding for series in result.series):
        key.append(say("shaded: the limits"))
    if any("systematic" in one.beside and "systematic" not in one.deciding for one in result.series):
        key.append(say("dashed: limits that do not affect the verdict"))
    if len(stages) > 1:
        key += legend([term_labels.STAGES[stage] for stage in stages])
    return key


def _fitted(result: Evaluation) -> list[tuple[int, SeriesResult, float]]:
    """Each point with the number of its line, and its residual."""
    return [
        (number, result.series[index], residual)
        for number, line in enumerate(result.fits)
        for index, residual in zip(line.series, line.residuals, strict=True)
    ]


def _plot_by_setting(
    result: Evaluation, values: list[float], title: object, height: int, translate: Translate
) -> Plot:
    first = result.series[0]
    settings = [series.setting for _, series, _ in _fitted(result)]
    margin = (max(settings) - min(settings)) / 25
    low, high = min(settings) - margin, max(settings) + margin
    plot = Plot((low, high), values, f"{translate(title)} / {first.unit}", translate, height)
    for tick in ticks(low, high):
        if low <= tick <= high:
            plot.x_label(tick, translate(brief(tick)))
    plot.x_label(
        (low + high) / 2, f"{translate(say('Setting'))} / {translate(unit_word(first.setting_unit))}", 1
    )
    return plot


def _line_key(result: Evaluation) -> list[object]:
    return [*legend([line_name(result, line) for line in result.fits])] if len(result.fits) > 1 else []


def _line_chart(result: Evaluation, translate: Translate) -> Chart:
    fitted, standard = _fitted(result), result.standard
    means = [series.mean for _, series, _ in fitted]
    plot = _plot_by_setting(result, means, standard.measurement.title, 170, translate)
    for number, line in enumerate(result.fits):
        settings = [result.series[index].setting for index in line.series]
        ends = [(x, line.intercept + line.slope * x) for x in (min(settings), max(settings))]
        plot.line(ends, dashed=bool(number % 2))
    for number, series, _ in fitted:
        plot.point(series.setting, series.mean, None, number)
    return Chart(plot.svg(), _caption(standard.fit.title if standard.fit else "", _line_key(result)))


def _residual_chart(result: Evaluation, translate: Translate) -> Chart:
    fitted = _fitted(result)
    reach = [residual + sign * _bar(series) for _, series, residual in fitted for sign in (-1, 1)]
    plot = _plot_by_setting(result, reach, say("Residual"), 150, translate)
    # Side by side, so that two directions' bars do not hide each other.
    apart = (plot.x_range[1] - plot.x_range[0]) / 108
    for number, series, residual in fitted:
        shift = (number - (len(result.fits) - 1) / 2) * apart
        plot.point(series.setting + shift, residual, _bar(series), number)
    return Chart(plot.svg(), _caption(say("Residuals"), [say("bars: ±U"), *_line_key(result)]))
