"""The tables of results, with the columns that the standard asks for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._evaluation import Evaluation, compared_figure, term_labels
from ..._evaluation.result_types import SeriesResult
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import dimension
from .decimals import lined_up
from .result_cells import (
    LIMIT_KINDS,
    cell,
    kinds_side_by_side,
    printed_figures,
    series_columns,
    shared_limit_unit,
)

_LABELS = {
    "run": say("Run"),
    "channel": say("Ch."),
    "setting": say("Set volume"),
    "n": "n",
    "mean": say("Mean volume"),
    "error": say("Error"),
    "error_percent": say("Error"),
    "systematic_limit": say("Limit ±"),
    "acceptance_limit": say("Accept. limit ±"),
    "standard_systematic_limit": say("Std. limit ±"),
    "sd": "s",
    "cv_percent": "CV",
    "random_limit": say("Limit"),
    "standard_random_limit": say("Std. limit"),
    "residual": say("Residual"),
    "expanded": "U",
    "k": "k",
    "probability": "P",
    "verdict": say("Verdict"),
    "reading": say("Reading"),
    "results": say("Readings and results"),
}
_OF_OTHER_QUANTITIES = {"setting": say("Setting"), "mean": say("Mean value")}
_SYSTEMATIC = ("standard_systematic_limit", "error", "error_percent", "systematic_limit", "acceptance_limit")
_RANDOM = ("standard_random_limit", "sd", "cv_percent", "random_limit")
_UNITLESS = ("run", "channel", "n", "k", "verdict")
_MOST_ADDED_COLUMNS = 2
DASH = "–"


@dataclass(frozen=True)
class ResultColumn:
    id: str
    label: object
    unit: object = ""
    group: object = None


@dataclass(frozen=True)
class ResultRow:
    """`index` is the series' place in the result. `aligned` has the cells, padded to line up in print."""

    series: SeriesResult
    index: int
    cells: tuple[object, ...]
    aligned: tuple[object, ...]
    figures: Mapping[str, Figure]
    outside: frozenset[str]


@dataclass(frozen=True)
class ResultTable:
    title: Message | None
    columns: tuple[ResultColumn, ...]
    rows: tuple[ResultRow, ...]


def label(result: Evaluation, column: str) -> object:
    labels: dict[str, object] = {further.id: further.title for further in result.columns}
    if dimension(result.standard.measurement.result_unit) != "volume":
        labels.update(_OF_OTHER_QUANTITIES)
    labels.update(result.standard.certificate.labels.items())
    return labels.get(column) or _LABELS.get(column) or result.standard.measurement.title


def unit_word(unit: str) -> object:
    return say("steps") if unit == "steps" else unit


def result_tables(
    result: Evaluation, *, merged: bool = False, without: Sequence[str] = ()
) -> list[ResultTable]:
    """A table per stage and direction; `merged` joins the standard's several tables into one."""
    if not result.series:
        return []
    figures = printed_figures(result)
    tables = []
    for layout in _layouts(result, merged):
        names = [name for name in layout if name not in without and not _is_needless(result, name)]
        if result.standard.plan.runs and "run" not in names:
            names.insert(0, "run")
        tables += _tables(result, names, figures)
    return tables


def screen_tables(result: Evaluation) -> list[ResultTable]:
    """One table for each stage, without the columns that only an assessor needs."""
    return result_tables(result, merged=True, without=("k", "probability"))


def _layouts(result: Evaluation, merged: bool) -> list[list[str]]:
    """The standard's own, with a place for each further figure that it names and does not place."""
    layouts: list[list[str]] = [list(layout) for layout in result.standard.certificate.tables]
    if merged and len(layouts) > 1:
        layouts = [[name for name in _LABELS if any(name in layout for layout in layouts)]]
    layouts = [_with_standards_limits(result, layout) for layout in layouts]
    placed = {name for layout in layouts for name in layout}
    further = [column.id for column in series_columns(result) if column.id not in placed]
    if len(further) > _MOST_ADDED_COLUMNS and not merged:
        return [*layouts, ["channel", "setting", *further]]
    first = layouts[0]
    place = first.index("verdict") if "verdict" in first else len(first)
    first[place:place] = further
    return layouts


def _with_standards_limits(result: Evaluation, layout: list[str]) -> list[str]:
    """Each after the columns of the limit that decides in its place."""
    names = list(layout)
    for kind in sorted(kinds_side_by_side(result.series)):
        if f"{kind}_limit" in names:
            last = max(index for index, name in enumerate(names) if LIMIT_KINDS.get(name) == kind)
            names.insert(last + 1, f"standard_{kind}_limit")
    return names


def _is_needless(result: Evaluation, name: str) -> bool:
    if name == "channel":
        return result.record.instrument.channels == 1
    if name == "n":
        return len({series.n for series in result.series}) == 1
    return name == "verdict" and all(series.verdict == "not_assessed" for series in result.series)


def _tables(result: Evaluation, names: list[str], figures: list[dict[str, Figure]]) -> list[ResultTable]:
    """Every stage has the same columns, so that the reader can compare them."""
    indices = range(len(result.series))
    units = {name: _unit(result, name) for name in names}
    cells = {
        name: [cell(result, index, name, figures[index], units[name]) for index in indices] for name in names
    }
    filled = {
        name: [DASH if one is None else one for one in column]
        for name, column in cells.items()
        if any(one is not None for one in column)
    }
    if set(filled) <= {"run", "channel", "setting"}:
        return []
    columns = tuple(
        ResultColumn(name, label(result, name), unit_word(units[name]), group)
        for name, group in zip(filled, _groups(result, list(filled)), strict=True)
    )
    aligned = [lined_up(column) for column in filled.values()]
    groups: dict[tuple[str, str], list[ResultRow]] = {}
    for index, series in enumerate(result.series):
        row = ResultRow(
            series=series,
            index=index,
            cells=tuple(column[index] for column in filled.values()),
            aligned=tuple(column[index] for column in aligned),
            figures={
                key: one for key, one in figures[index].items() if key.removeprefix("standard_") in filled
            },
            outside=_outside(series),
        )
        groups.setdefault((series.stage, series.direction or ""), []).append(row)
    by_stage = sorted(groups.items(), key=lambda group: group[0][0])
    return [ResultTable(_title(result, *key), columns, tuple(rows)) for key, rows in by_stage]


def _title(result: Evaluation, stage: str, direction: str) -> Message | None:
    parts: list[object] = []
    if len(result.stage_verdicts) > 1 or stage == "as_left":
        parts.append(term_labels.STAGES[stage])
    if direction and result.standard.fit:
        parts.append(result.standard.fit.directions[direction])
    return Message("{parts}", {"parts": parts}) if parts else None


def _groups(result: Evaluation, names: list[str]) -> list[object]:
    """A standard's own column joins the group that it stands in the middle of."""
    groups = [_group(result, name) for name in names]
    for index in range(1, len(groups) - 1):
        if groups[index] is None and groups[index - 1] == groups[index + 1]:
            groups[index] = groups[index - 1]
    return groups


def _group(result: Evaluation, name: str) -> object:
    # A standard that names its own error columns needs no heading over them.
    if "error" in result.standard.certificate.labels:
        return None
    if name in _SYSTEMATIC and "error" in result.standard.formulas:
        return result.standard.formulas["error"].title
    if name in _RANDOM:
        return say("Random error")
    return say("Uncertainty") if name in ("expanded", "k") else None


def _outside(series: SeriesResult) -> frozenset[str]:
    return frozenset(
        compared_figure(kind, one.limit) for kind, one in series.deciding.items() if one.verdict != "pass"
    )


def _unit(result: Evaluation, name: str) -> str:
    further = {column.id: column.unit for column in result.columns}
    if name in further:
        return further[name]
    if name in LIMIT_KINDS:
        return shared_limit_unit(name, result.series)
    if name.endswith(("percent", "probability")):
        return "%"
    if name in _UNITLESS:
        return ""
    first = result.series[0]
    return {"setting": first.printed_setting[1], "mean": first.size_unit}.get(name, first.unit)
