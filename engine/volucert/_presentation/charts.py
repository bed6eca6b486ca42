"""The errors against their limits; or, for a fit, the line and its residuals."""

from dataclasses import dataclass

from .._evaluation import Result, words
from .._evaluation.result_types import SeriesResult
from .._messages import Message, say
from .._quantities import with_unit
from .._rounding import brief
from .budgets import line_name
from .plot import MARKERS, Plot, Translate, ticks
from .tables import unit_word


@dataclass(frozen=True)
class Chart:
    svg: str
    caption: Message


def charts(result: Result, translate: Translate) -> list[Chart]:
    if result.fits:
        return _fit_charts(result, translate)
    if result.series and all(series.error is not None for series in result.series):
        return [_error_chart(result, translate)]
    return []


def _bar(series: SeriesResult) -> float:
    return series.uncertainty.expanded if series.uncertainty else 0.0


def legend(names: list[object]) -> list[Message]:
    return [
        Message("{marker}\xa0{name}", {"marker": MARKERS[index % len(MARKERS)], "name": name})
        for index, name in enumerate(names)
    ]


def _error_chart(result: Result, translate: Translate) -> Chart:
    slots: dict[tuple[float, int], list[SeriesResult]] = {}
    for series in sorted(result.series, key=lambda one: (one.setting, one.channel, one.stage)):
        slots.setdefault((series.setting, series.channel), []).append(series)
    limits = {
        id(series): series.deciding.get("systematic") or series.beside.get("systematic")
        for series in result.series
    }
    # A limit on the relative error is drawn so that the point lies on the side that the verdict has it.
    heights = {
        id(one): held.bound * abs((one.error or 0) / held.found)
        if held.found and one.error
        else held.limit.value
        for one in result.series
        if (held := limits[id(one)])
    }
    reach = [(series.error or 0.0) + sign * _bar(series) for series in result.series for sign in (-1, 1)]
    reach += [0.0, *heights.values(), *(-height for height in heights.values())]
    channels = result.record.instrument.channels > 1
    title = f"{translate(result.standard.formulas['error'].title)} / {result.series[0].unit}"
    plot = Plot((0, len(slots)), reach, title, translate, 170 if channels else 150, 34 if channels else 20)
    stages = list(result.stage_verdicts)[::-1]
    spans: dict[float, list[int]] = {}
    for place, (setting, _) in enumerate(slots):
        spans.setdefault(setting, []).append(place)
    for place, ((setting, channel), members) in enumerate(slots.items()):
        gap = min(0.3, len(slots) / 90)
        start, end = (
            place + gap * (place == spans[setting][0]),
            place + 1 - gap * (place == spans[setting][-1]),
        )
        # Stages share a band, unless their limits differ.
        banded = members if len({heights.get(id(one)) for one in members}) > 1 else members[-1:]
        for number, series in enumerate(banded):
            if id(series) in heights:
                left, right = (start + (end - start) * edge / len(banded) for edge in (number, number + 1))
                plot.band(left, right, heights[id(series)], dashed="systematic" not in series.deciding)
        for number, series in enumerate(members, 1):
            outside = "systematic" in series.deciding and series.deciding["systematic"].verdict != "pass"
            plot.point(
                place + number / (len(members) + 1),
                series.error or 0.0,
                _bar(series),
                stages.index(series.stage),
                alert=outside,
            )
        if channels and (len(slots) <= 40 or (channel - 1) % (len(slots) // 20) == 0):
            plot.x_label(place + 0.5, str(channel))
    for setting, places in list(spans.items())[:: 1 + len(spans) // 12]:
        plot.x_label(
            (places[0] + places[-1] + 1) / 2,
            translate(with_unit(brief(setting), result.series[0].setting_unit)),
            int(channels),
        )
    parts: list[object] = [say("bars: ±U")] if any(map(_bar, result.series)) else []
    parts += (
        [say("shaded: the limits")]
        if any("systematic" in series.deciding for series in result.series)
        else []
    )
    parts += (
        [say("dashed: limits that do not decide")]
        if any("systematic" in one.beside and "systematic" not in one.deciding for one in result.series)
        else []
    )
    parts += legend([words.STAGES[stage] for stage in stages]) if len(stages) > 1 else []
    name = say("Errors by setting and channel") if channels else say("Errors by setting")
    return Chart(plot.svg(), say("{title} ({details})", title=name, details=parts) if parts else name)


def _fit_charts(result: Result, translate: Translate) -> list[Chart]:
    first, fit = result.series[0], result.standard.fit
    fitted = [
        (number, result.series[index], residual)
        for number, line in enumerate(result.fits)
        for index, residual in zip(line.series, line.residuals, strict=True)
    ]
    settings = [series.setting for _, series, _ in fitted]
    margin = (max(settings) - min(settings)) / 25
    x_range = (min(settings) - margin, max(settings) + margin)
    curve = Plot(
        x_range,
        [series.mean for _, series, _ in fitted],
        f"{translate(result.standard.measurement.title)} / {first.unit}",
        translate,
        190,
    )
    reach = [residual + sign * _bar(series) for _, series, residual in fitted for sign in (-1, 1)]
    residuals = Plot(x_range, reach, f"{translate(say('Residual'))} / {first.unit}", translate, 170)
    for number, line in enumerate(result.fits):
        own = [result.series[index].setting for index in line.series]
        curve.line(
            ((x, line.intercept + line.slope * x) for x in (min(own), max(own))), dashed=bool(number % 2)
        )
    for number, series, residual in fitted:
        curve.point(series.setting, series.mean, None, number)
        # Side by side, so that two directions' bars do not hide each other.
        residuals.point(
            series.setting + (number - (len(result.fits) - 1) / 2) * margin / 4,
            residual,
            _bar(series),
            number,
        )
    for plot in (curve, residuals):
        for tick in ticks(*x_range):
            if x_range[0] <= tick <= x_range[1]:
                plot.x_label(tick, translate(brief(tick)))
        plot.x_label(
            sum(x_range) / 2, f"{translate(say('Setting'))} / {translate(unit_word(first.setting_unit))}", 1
        )
    names: list[object] = [line_name(result, line) for line in result.fits]
    key = legend(names) if len(names) > 1 else []
    title = fit.title if fit else ""
    return [
        Chart(curve.svg(), say("{title} ({details})", title=title, details=key) if key else Message(title)),
        Chart(
            residuals.svg(),
            say("{title} ({details})", title=say("Residuals"), details=[say("bars: ±U"), *key]),
        ),
    ]
