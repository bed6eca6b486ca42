"""The tables of results, with the columns that the standard asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._evaluation import Result, compared_figure, words
from .._evaluation.result_types import SeriesResult
from .._messages import Figure, Message, say
from .._quantities import with_unit
from .._rounding import brief, figure, to_place

_LABELS = {
    "channel": say("Ch."),
    "setting": say("Set volume"),
    "n": "n",
    "mean": say("Mean volume"),
    "error": say("Error"),
    "error_percent": say("Error"),
    "systematic_limit": say("Limit ±"),
    "acceptance_limit": say("Accept. limit ±"),
    "sd": "s",
    "cv_percent": "CV",
    "random_limit": say("Limit"),
    "residual": say("Residual"),
    "expanded": "U",
    "k": "k",
    "probability": "P",
    "verdict": say("Verdict"),
    "reading": say("Reading"),
    "results": say("Readings and results"),
}
_SYSTEMATIC, _RANDOM = (
    ("error", "error_percent", "systematic_limit", "acceptance_limit"),
    ("sd", "cv_percent", "random_limit"),
)
_UNITLESS = ("channel", "n", "k", "verdict")
DASH = "–"


@dataclass(frozen=True)
class Column:
    id: str
    label: object
    unit: object = ""
    group: object = None


@dataclass(frozen=True)
class Row:
    series: SeriesResult
    cells: tuple[object, ...]
    outside: frozenset[str]


@dataclass(frozen=True)
class Table:
    title: Message | None
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]


def label(result: Result, column: str) -> object:
    labels: dict[str, object] = dict(result.standard.certificate.labels.items())
    return labels.get(column) or _LABELS.get(column) or result.standard.measurement.title


def unit_word(unit: str) -> object:
    return say("steps") if unit == "steps" else unit


def result_tables(result: Result, *, merged: bool = False, without: Sequence[str] = ()) -> list[Table]:
    """A table per stage and direction; `merged` joins the standard's several tables into one."""
    layouts: Sequence[Sequence[str]] = result.standard.certificate.tables
    if merged:
        layouts = [[name for name in _LABELS if any(name in layout for layout in layouts)]]
    residuals = {
        index: value for line in result.fits for index, value in zip(line.series, line.residuals, strict=True)
    }
    groups: dict[tuple[str, str], list[tuple[SeriesResult, float | None]]] = {}
    for index, series in enumerate(result.series):
        groups.setdefault((series.stage, series.direction or ""), []).append((series, residuals.get(index)))
    tables = []
    for layout in layouts:
        for (stage, direction), members in sorted(groups.items(), key=lambda group: group[0][0]):
            parts = [words.STAGES[stage]] if len(result.stage_verdicts) > 1 or stage == "as_left" else []
            title = [
                *parts,
                *([result.standard.fit.directions[direction]] if direction and result.standard.fit else []),
            ]
            tables.append(
                _table(
                    result,
                    [name for name in layout if name not in without],
                    members,
                    Message("{parts}", {"parts": title}) if title else None,
                )
            )
    return tables


def _table(
    result: Result, names: list[str], members: list[tuple[SeriesResult, float | None]], title: Message | None
) -> Table:
    series = [one for one, _ in members]
    units = {name: _unit(name, series) for name in names}
    cells = [{name: _cell(name, one, residual, units[name]) for name in names} for one, residual in members]
    hidden = {
        "channel": result.record.instrument.channels == 1,
        "n": len({one.n for one in result.series}) == 1,
        "verdict": all(one.verdict == "not_assessed" for one in result.series),
    }
    names = [name for name in names if not hidden.get(name) and any(row[name] is not None for row in cells)]
    # A standard that names its own error columns needs no heading over them.
    grouped = "error" not in result.standard.certificate.labels
    error = result.standard.formulas.get("error")
    group: dict[str, object] = (
        dict.fromkeys(_SYSTEMATIC, error and error.title)
        | dict.fromkeys(_RANDOM, say("Random error"))
        | dict.fromkeys(("expanded", "k"), say("Uncertainty"))
    )
    return Table(
        title,
        tuple(
            Column(name, label(result, name), unit_word(units[name]), group.get(name) if grouped else None)
            for name in names
        ),
        tuple(
            Row(one, tuple(DASH if row[name] is None else row[name] for name in names), _outside(one))
            for one, row in zip(series, cells, strict=True)
        ),
    )


def _outside(series: SeriesResult) -> frozenset[str]:
    return frozenset(
        compared_figure(kind, one.limit) for kind, one in series.deciding.items() if one.verdict != "pass"
    )


def _unit(name: str, series: list[SeriesResult]) -> str:
    """For a limit, the unit that all the column's limits share, if they do."""
    if name.endswith("_limit"):
        kind = "random" if name == "random_limit" else "systematic"
        held = [
            (one, side[kind])
            for one in series
            for side in (one.deciding, *([] if name == "acceptance_limit" else [one.beside]))
            if kind in side
        ]
        units = {one.unit if assessment.limit.percent is None else "%" for one, assessment in held}
        return units.pop() if len(units) == 1 else ""
    if name.endswith(("percent", "probability")):
        return "%"
    return "" if name in _UNITLESS else series[0].setting_unit if name == "setting" else series[0].unit


def _cell(name: str, series: SeriesResult, residual: float | None, unit: str) -> object:
    match name:
        case "channel" | "n":
            return Figure(getattr(series, name))
        case "setting":
            return brief(series.setting, 9)
        case "verdict":
            return words.VERDICTS[series.verdict]
        case "probability":
            return percent(series.conformance_probability)
        case "residual":
            return (
                None
                if residual is None
                else figure(to_place(residual, -len(series.reported["mean"].partition(".")[2])))
            )
        case "systematic_limit" | "random_limit" | "acceptance_limit":
            return _limit(name, series, unit)
    return series.reported.get(name)


def percent(probability: float | None) -> Figure | None:
    """Never 100 or 0: a measurement gives no certainty."""
    if probability is None:
        return None
    return (
        Figure(">99.9")
        if probability > 0.999
        else Figure("<0.1")
        if probability < 0.001
        else figure(to_place(100 * probability, -1))
    )


def _limit(name: str, series: SeriesResult, unit: str) -> object:
    """The deciding limit, and in brackets one that only stands beside it."""
    kind = "random" if name == "random_limit" else "systematic"
    shown: dict[str, object] = {}
    for key, side, prefix in (("deciding", series.deciding, ""), ("beside", series.beside, "standard_")):
        if value := series.reported.get(prefix + name):
            shown[key] = (
                value if unit else with_unit(value, series.unit if side[kind].limit.percent is None else "%")
            )
    return (
        Message(" ".join(f"{{{key}}}" if key == "deciding" else f"({{{key}}})" for key in shown), shown)
        if shown
        else None
    )
