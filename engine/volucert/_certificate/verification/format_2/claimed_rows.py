"""Whether a listed row of results says what the result says."""

import re
from collections.abc import Iterable
from decimal import Decimal

from ...._evaluation import Evaluation
from ...._evaluation.result_types import Line
from ...._ground.rounding import exact, place_of
from .claims import Claim, Vocabulary

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_BOUNDS_OF_PROBABILITY = {">99.9": (0.999, 1.0), "<0.1": (0.0, 0.001)}


def rows_hold(rows: list[Claim], result: Evaluation, index: int, vocabulary: Vocabulary) -> bool:
    """`rows` are those of one series: one for each of the standard's tables."""
    return any(row.figures for row in rows) and all(
        _verdict_holds(row, result.series[index].verdict, vocabulary) and _figures_hold(row, result, index)
        for row in rows
    )


def line_holds(row: Claim, line: Line) -> bool:
    values = (line.slope, line.slope_uncertainty, line.intercept, line.intercept_uncertainty, line.r_squared)
    printed = _NUMBER.findall(_plain(row.text))
    # A figure such as 1200 may have been rounded to its hundreds.
    figures = [Decimal(one) if "." in one else Decimal(one).normalize() for one in printed]
    return bool(figures) and all(_rounds_one_of(figure, values) for figure in figures)


def _verdict_holds(row: Claim, verdict: str, vocabulary: Vocabulary) -> bool:
    if row.verdict != verdict:
        return False
    if not all(word in row.text and vocabulary.may_mean(word, verdict) for word in row.words):
        return False
    rest = row.text
    for word in sorted(row.words, key=len, reverse=True):
        rest = rest.replace(word, "")
    return not vocabulary.names_a_verdict(rest)


def _figures_hold(row: Claim, result: Evaluation, index: int) -> bool:
    series = result.series[index]
    if not all(_rounds_alike(printed, series.reported.get(name)) for name, printed in row.figures.items()):
        return False
    text = _plain(row.text)
    for word in row.words:
        text = text.replace(_plain(word), "")
    probability = series.conformance_probability
    for bound, (low, high) in _BOUNDS_OF_PROBABILITY.items():
        if probability is not None and low <= probability <= high:
            text = text.replace(bound, "")
    printed = _NUMBER.findall(text)
    listed = _NUMBER.findall(" ".join(row.figures.values()))
    # The cells that have no reported form.
    others = [series.setting, series.channel, series.n, probability and 100 * probability]
    others += [line.residuals[line.series.index(index)] for line in result.fits if index in line.series]
    return set(listed) <= set(printed) and all(
        one in listed or _rounds_one_of(Decimal(one), others) for one in printed
    )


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
