"""Whether a listed row of results says what the result says."""

import re
from collections.abc import Iterable
from decimal import Decimal

from ...._ground.rounding import exact, place_of
from ...stated import StatedFurtherRow, StatedLine, StatedResult, StatedSeries
from .claims import Claim, Vocabulary

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_LONGEST_FIGURE = 400
_BOUNDS_OF_PROBABILITY = {">99.9": (0.999, 1.0), "<0.1": (0.0, 0.001)}


def rows_hold(rows: list[Claim], result: StatedResult, index: int, vocabulary: Vocabulary) -> bool:
    """`rows` are those of one series: one for each of the standard's tables."""
    return any(row.figures for row in rows) and all(
        _verdict_holds(row, result.series[index].verdict, vocabulary) and _figures_hold(row, result, index)
        for row in rows
    )


def line_holds(row: Claim, line: StatedLine) -> bool:
    values = (line.slope, line.slope_uncertainty, line.intercept, line.intercept_uncertainty, line.r_squared)
    figures = list(map(_as_rounded, _NUMBER.findall(_plain(row.text))))
    return bool(figures) and all(_rounds_one_of(figure, values) for figure in figures)


def further_row_holds(row: Claim, stated: StatedFurtherRow, vocabulary: Vocabulary) -> bool:
    """Its cells end with the figures, and with the verdict if it has one."""
    printed = _NUMBER.findall(_plain(row.text))
    figures = list(stated.reported.values())
    # Two languages with different decimal signs each print a figure that has decimals.
    doubled = [one for figure in figures for one in [figure] * (2 if "." in figure else 1)]
    has_figures = any(printed[len(printed) - len(cells) :] == cells for cells in (figures, doubled))
    return has_figures and _verdict_holds(row, stated.verdict, vocabulary)


def _verdict_holds(row: Claim, verdict: str, vocabulary: Vocabulary) -> bool:
    if row.verdict != verdict:
        return False
    if not all(word in row.text and vocabulary.may_mean(word, verdict) for word in row.words):
        return False
    rest = row.text
    for word in sorted(row.words, key=len, reverse=True):
        rest = rest.replace(word, "")
    return not vocabulary.names_a_verdict(rest)


def _figures_hold(row: Claim, result: StatedResult, index: int) -> bool:
    series = result.series[index]
    if not all(_figure_holds(printed, name, series) for name, printed in row.figures.items()):
        return False
    text = _plain(row.text)
    for word in row.words:
        text = text.replace(_plain(word), "")
    probability = series.conformance_probability
    for bound, (low, high) in _BOUNDS_OF_PROBABILITY.items():
        if probability is not None and low <= probability <= high:
            text = text.replace(bound, "")
    printed = _NUMBER.findall(text)
    figures = dict(row.figures)
    if "mean" in figures and series.size_scale != 1:
        figures["mean"] = f"{Decimal(figures['mean']).scaleb(series.size_scale.adjusted()):f}"
    listed = _NUMBER.findall(" ".join(figures.values()))
    # The cells that have no reported form.
    setting = series.setting * float(series.size_scale if series.setting_unit == series.unit else 1)
    others = [setting, series.run, series.channel, series.n, probability and 100 * probability]
    others.append(result.residual(index))
    return set(listed) <= set(printed) and all(
        one in listed or _rounds_one_of(Decimal(one), others) for one in printed
    )


def _figure_holds(printed: str, name: str, series: StatedSeries) -> bool:
    if not _NUMBER.fullmatch(printed) or len(printed) > _LONGEST_FIGURE:
        return False
    if name in type(series.reported).model_fields and not _rounds_alike(
        printed, getattr(series.reported, name)
    ):
        return False
    if name == "expanded" and series.uncertainty:  # a standard may round it up
        return abs(Decimal(printed) - exact(series.uncertainty.expanded)) <= _last_digit(_as_rounded(printed))
    return _rounds_one_of(_as_rounded(printed), _unrounded(name, series))


def _unrounded(name: str, series: StatedSeries) -> list[float | None]:
    """What a figure of this name may be a rounding of."""
    if name in series.columns:
        return [series.columns[name]]
    if name in ("mean", "error", "error_percent", "sd", "cv_percent"):
        return [getattr(series, name)]
    if name == "k":
        return [series.uncertainty.k] if series.uncertainty else []
    values: list[float | None] = []
    for one in series.comparisons:
        if one.decides and name == f"{one.id}_limit":
            values.append(one.limit)
        elif one.decides and (one.id, name) == ("systematic", "acceptance_limit"):
            values.append(one.acceptance_limit)
        elif not one.decides and name == f"standard_{one.id}_limit":
            values += [one.limit, one.limit * series.setting / 100 if one.unit == "%" else None]
    return values


def _as_rounded(printed: str) -> Decimal:
    """A figure such as 1200 may have been rounded to its hundreds."""
    return Decimal(printed) if "." in printed else Decimal(printed).normalize()


def _plain(text: str) -> str:
    """Whatever the language's minus and decimal signs."""
    return text.replace("−", "-").replace(",", ".").replace("٫", ".")


def _rounds_alike(printed: str, reported: str | None) -> bool:
    """A column has even decimals, so a figure may be printed with more of them than it is reported with."""
    if reported is None or printed == reported:
        return reported is not None
    if not _NUMBER.fullmatch(printed) or not _NUMBER.fullmatch(reported):
        return False
    theirs, ours = Decimal(printed), Decimal(reported)
    return place_of(theirs) < place_of(ours) and abs(theirs - ours) <= _last_digit(ours) / 2


def _rounds_one_of(figure: Decimal, values: Iterable[float | None]) -> bool:
    step = _last_digit(figure)
    return any(abs(figure - exact(value)) <= step / 2 for value in values if value is not None)


def _last_digit(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(place_of(number))
