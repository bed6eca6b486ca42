"""The cells of the tables of results."""

import math
from collections.abc import Mapping, Sequence

from ..._evaluation import Evaluation, compared_figure
from ..._evaluation.result_types import OwnColumn, SeriesResult
from ..._ground.messages import Figure, Message
from ..._ground.quantities import with_unit
from ..._ground.rounding import figure, to_place
from ..wording import verdict_label
from .decimals import decimals_of, shared_decimals

LIMIT_KINDS = {
    "systematic_limit": "systematic",
    "acceptance_limit": "systematic",
    "standard_systematic_limit": "systematic",
    "random_limit": "random",
    "standard_random_limit": "random",
}
# A mean, its error and its U are not among these: each keeps the place of its own U (ILAC P14).
_EVENED = (
    "error_percent", "sd", "cv_percent", "k",
    "systematic_limit", "random_limit", "standard_systematic_limit", "standard_random_limit",
)  # fmt: skip
REPEATED_MARK = "†"


def series_columns(result: Evaluation) -> list[OwnColumn]:
    """The standard's own figures of a series. What is observed at each delivery is for the raw record."""
    per_delivery = {name for name, one in result.standard.observations.items() if one.per == "delivery"}
    return [column for column in result.columns if column.id not in per_delivery]


def printed_figures(result: Evaluation) -> list[dict[str, Figure]]:
    """Each series' reported figures, with further decimals where others in their column have them."""
    printed = [_reported(series) for series in result.series]
    for name in (*_EVENED, *(column.id for column in result.columns)):
        decimals = shared_decimals([figures[name] for figures in printed if name in figures])
        for series, figures in zip(result.series, printed, strict=True):
            if decimals and name in figures and decimals_of(figures[name]) < decimals:
                figures[name] = _with_decimals(series, name, figures[name], decimals)
    return printed


def _reported(series: SeriesResult) -> dict[str, Figure]:
    figures = dict(series.reported)
    if figures.get("acceptance_limit", "").startswith("-"):
        del figures["acceptance_limit"]  # the guard band leaves no zone, as the reasons say
    return figures


def _with_decimals(series: SeriesResult, name: str, reported: Figure, decimals: int) -> Figure:
    if name.endswith("_limit") and name in _EVENED:
        bound, _ = _printed_limit(series, name) or (0.0, "")
        return figure(to_place(bound, -decimals)) if math.isclose(bound, float(reported)) else reported
    value = _unrounded(series, name)
    if value is None or _is_near_its_limit(series, name, 10.0 ** -decimals_of(reported)):
        return reported
    return figure(to_place(value, -decimals))


def _unrounded(series: SeriesResult, name: str) -> float | None:
    values = {
        "error_percent": series.error_percent,
        "sd": series.sd,
        "cv_percent": series.cv_percent,
        "k": series.uncertainty.k if series.uncertainty else None,
    }
    return {**series.observations, **series.columns, **values}.get(name)


def _is_near_its_limit(series: SeriesResult, name: str, step: float) -> bool:
    """There the reported digits were chosen to compare as the unrounded values do, and others might not."""
    return any(
        abs(abs(held.found) - limit) < step
        for kind, held in (*series.deciding.items(), *series.beside.items())
        if compared_figure(kind, held.limit) == name
        for limit in (held.bound, held.acceptance)
    )


def kinds_side_by_side(series: Sequence[SeriesResult]) -> set[str]:
    """The kinds of limit for which the standard's has a column of its own, since another decides in its place."""
    return {kind for one in series for kind in one.beside if kind in one.deciding}


def _printed_limit(series: SeriesResult, name: str) -> tuple[float, str] | None:
    """Its size and its unit. The standard's limit takes the unit of the one that decides in its place."""
    kind, is_beside = LIMIT_KINDS[name], name.startswith("standard_")
    held = (series.beside if is_beside else series.deciding).get(kind)
    if not held:
        return None
    if held.limit.percent is None or (is_beside and kind in series.deciding):
        return held.limit.value, series.unit
    return held.bound, "%"


def shared_limit_unit(name: str, members: Sequence[SeriesResult]) -> str:
    """The unit that all the column's limits share, if they do."""
    names = [name]
    if f"standard_{name}" in LIMIT_KINDS and LIMIT_KINDS[name] not in kinds_side_by_side(members):
        names.append(f"standard_{name}")
    limits = [_printed_limit(series, one) for series in members for one in names]
    units = {unit for _, unit in filter(None, limits)}
    return units.pop() if len(units) == 1 else ""


def is_repeated(result: Evaluation, index: int) -> bool:
    """Whether a later series of the same stage takes this one's place."""
    series = result.series[index]
    return series.superseded and _point(series) in map(_point, result.series[index + 1 :])


def _point(series: SeriesResult) -> tuple[object, ...]:
    return series.stage, series.channel, series.setting, series.direction, series.run


def cell(result: Evaluation, index: int, name: str, figures: Mapping[str, Figure], unit: str) -> object:
    """None where the series has no such figure."""
    series = result.series[index]
    match name:
        case "channel" | "n":
            return Figure(getattr(series, name))
        case "setting":
            setting, _ = series.printed_setting
            return Figure(f"{REPEATED_MARK}\xa0{setting}") if is_repeated(result, index) else setting
        case "run" if series.run:
            return Figure(series.run)
        case "mean":
            return series.as_size(figures["mean"])
        case "verdict":
            return verdict_label(result, series.verdict)
        case "probability":
            return percent(series.conformance_probability)
        case "residual":
            return _residual(result, index)
        case _ if name in LIMIT_KINDS:
            return _limit(name, series, figures, unit) or _in_brackets(result, name, series, figures, unit)
    return figures.get(name)


def percent(probability: float | None) -> Figure | None:
    """Never 100 or 0: a measurement gives no certainty."""
    if probability is None:
        return None
    if probability > 0.999:
        return Figure(">99.9")
    if probability < 0.001:
        return Figure("<0.1")
    return figure(to_place(100 * probability, -1))


def _residual(result: Evaluation, index: int) -> Figure | None:
    for line in result.fits:
        if index in line.series:
            residual = line.residuals[line.series.index(index)]
            return figure(to_place(residual, -decimals_of(result.series[index].reported["mean"])))
    return None


def _limit(name: str, series: SeriesResult, figures: Mapping[str, Figure], column_unit: str) -> object:
    printed = _printed_limit(series, name)
    if not printed or name not in figures:
        return None
    return figures[name] if column_unit else with_unit(figures[name], printed[1])


def _in_brackets(
    result: Evaluation, name: str, series: SeriesResult, figures: Mapping[str, Figure], unit: str
) -> object:
    """A limit that decides nothing, where it has no column of its own. It never shares a cell."""
    if f"standard_{name}" not in figures or LIMIT_KINDS[name] in kinds_side_by_side(result.series):
        return None
    return Message("({beside})", {"beside": _limit(f"standard_{name}", series, figures, unit)})
