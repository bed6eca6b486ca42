"""The rows of format 1's tables of results, in the order of its pages."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...._ground.rounding import figure, to_place
from ...stated import StatedComparison, StatedResult, StatedRounding, StatedSeries, StatedStandard
from .old_cells import figures_of, with_uncertainty

_DASH = "–"
ANY_WORDS = "\ue000"
"""Stands for the words around a unit per step, which a lab's catalogue could change unrecorded."""


@dataclass(frozen=True)
class Cell:
    """`text` has {0} and {1} where the figures go. A verdict's cell has its id instead."""

    text: str
    figures: tuple[str, ...] = ()
    verdict: str = ""


def series_rows(
    stated: StatedResult, standard: StatedStandard, channels: int
) -> Iterator[tuple[int, list[Cell]]]:
    """Each series' index with its cells: a table for each of the standard's, each stage and direction."""
    series = stated.series
    hidden = {
        "channel": channels == 1,
        "n": len({one.n for one in series}) == 1,
        "verdict": all(one.verdict == "not_assessed" for one in series),
    }
    groups: dict[tuple[str, str], list[int]] = {}
    for index, one in enumerate(series):
        groups.setdefault((one.stage, one.direction or ""), []).append(index)
    figures = _figures(stated, standard.rounding)
    for columns in standard.certificate.tables:
        for _, members in sorted(groups.items(), key=lambda group: group[0][0]):
            table = [(series[index], figures[index]) for index in members]
            cells = [_column(name, table) for name in columns if not hidden.get(name)]
            shown = [column for column in cells if any(column)]
            for row, index in enumerate(members):
                yield index, [column[row] or Cell(_DASH) for column in shown]


def line_rows(stated: StatedResult) -> Iterator[list[Cell]]:
    if not stated.fits:
        return
    first = stated.series[0]
    unit = first.unit
    per_setting = f"{unit}/{first.setting_unit}"
    if first.setting_unit == "steps":
        per_setting = ANY_WORDS + unit + ANY_WORDS
    for line in stated.fits:
        slope = with_uncertainty(line.slope, line.slope_uncertainty)
        intercept = with_uncertainty(line.intercept, line.intercept_uncertainty)
        r_squared = _DASH if line.r_squared is None else figure(to_place(line.r_squared, -6))
        yield [
            *(Cell("{0} " + per_setting, (value,)) for value in slope),
            *(Cell("{0} " + _unit_words(unit), (value,)) for value in intercept),
            Cell("{0}", (r_squared,)),
        ]


def _unit_words(unit: str) -> str:
    return ANY_WORDS if unit == "steps" else unit


def _figures(stated: StatedResult, rounding: StatedRounding) -> list[dict[str, str]]:
    figures = [figures_of(one, rounding) for one in stated.series]
    for line in stated.fits:
        for index, residual in zip(line.series, line.residuals, strict=True):
            decimals = len(figures[index]["mean"].partition(".")[2])
            figures[index]["residual"] = figure(to_place(residual, -decimals))
    return figures


def _column(name: str, table: list[tuple[StatedSeries, dict[str, str]]]) -> list[Cell | None]:
    if name == "verdict":
        return [Cell("", verdict=series.verdict) for series, _ in table]
    if not name.endswith("_limit"):
        return [Cell("{0}", (figures[name],)) if name in figures else None for _, figures in table]
    # The heading has the unit where all the column's limits share one.
    units = {one.unit for series, _ in table for one in _limits(name, series)}
    return [_limit_cell(name, series, figures, with_unit=len(units) != 1) for series, figures in table]


def _limits(column: str, series: StatedSeries) -> list[StatedComparison]:
    kind = "random" if column == "random_limit" else "systematic"
    found = [one for one in series.comparisons if one.id == kind]
    return [one for one in found if one.decides or column != "acceptance_limit"]


def _limit_cell(
    column: str, series: StatedSeries, figures: dict[str, str], *, with_unit: bool
) -> Cell | None:
    """The deciding limit, and in brackets one that only stands beside it."""
    parts: list[str] = []
    values: list[str] = []
    for comparison in sorted(_limits(column, series), key=lambda one: not one.decides):
        value = figures.get(column if comparison.decides else f"standard_{column}")
        if value is None:
            continue
        text = f"{{{len(values)}}}" + (" " + _unit_words(comparison.unit) if with_unit else "")
        parts.append(text if comparison.decides else f"({text})")
        values.append(value)
    return Cell(" ".join(parts), tuple(values)) if parts else None
