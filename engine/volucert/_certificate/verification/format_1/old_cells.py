"""The cells that format 1 printed for a series, rounded as it rounded them."""

from decimal import ROUND_HALF_EVEN, ROUND_UP, Decimal

from ...._ground.formula import compare
from ...._ground.rounding import brief, exact, figure, place_of, significant, to_place
from ...._presentation.results.result_cells import percent
from ...stated import StatedComparison, StatedRounding, StatedSeries, StatedUncertainty

_MOST_EXTRA_DIGITS = 8
_COMPARED = {"systematic": ("error", "error_percent"), "random": ("sd", "cv_percent")}


def figures_of(series: StatedSeries, rounding: StatedRounding) -> dict[str, str]:
    """By column. A limit that only stands beside the deciding one has "standard_" before its name."""
    budget = series.uncertainty
    expanded = _rounded_uncertainty(budget, rounding) if budget else None
    places = _places(series, expanded)
    shown: dict[str, str] = {
        name: figure(to_place(getattr(series, name), place))
        for name, place in places.items()
        if getattr(series, name) is not None
    }
    shown["channel"], shown["n"] = str(series.channel), str(series.n)
    shown["setting"] = brief(series.setting, 9)
    if budget and expanded is not None:
        shown["expanded"] = figure(expanded)
        shown["k"] = brief(budget.k) if budget.k.is_integer() else figure(to_place(budget.k, -2))
    if probability := percent(series.conformance_probability):
        shown["probability"] = probability
    for comparison in sorted(series.comparisons, key=lambda one: one.decides):
        shown.update(_told_apart(comparison, places))
    return shown


def with_uncertainty(value: float, uncertainty: float) -> tuple[str, str]:
    rounded = significant(uncertainty, 2)
    return figure(to_place(value, place_of(rounded))) if rounded else brief(value), figure(rounded)


def _rounded_uncertainty(budget: StatedUncertainty, rounding: StatedRounding) -> Decimal:
    digits = rounding.digits
    mode = ROUND_UP if rounding.uncertainty == "up" else ROUND_HALF_EVEN
    rounded = significant(budget.expanded, digits, mode)
    if budget.cmc and rounded < exact(budget.cmc):
        return significant(budget.cmc, digits, ROUND_UP)
    return rounded


def _places(series: StatedSeries, expanded: Decimal | None) -> dict[str, int]:
    mean, sd = series.mean, series.sd
    place = place_of(expanded or (significant(sd, 2) if sd else significant(mean, 5)))
    relative = place_of(significant(100 * 10.0**place / abs(mean), 1)) if mean else -2
    return {
        "mean": place,
        "error": place,
        "error_percent": max(min(relative + 1, -2), -4),
        "sd": min(place_of(significant(sd, 2)), place) if sd else place,
        "cv_percent": min(-2, place_of(significant(series.cv_percent or 1.0, 2))),
    }


def _told_apart(comparison: StatedComparison, places: dict[str, int]) -> dict[str, str]:
    """Digits were added until the printed figures compared as the unrounded ones do."""
    name = _COMPARED[comparison.id][comparison.unit == "%"]
    limit_name = ("" if comparison.decides else "standard_") + comparison.id + "_limit"
    true_limits = {limit_name: comparison.limit}
    if comparison.acceptance_limit != comparison.limit:
        true_limits["acceptance_limit"] = comparison.acceptance_limit
    for extra in range(_MOST_EXTRA_DIGITS + 1):
        found = to_place(comparison.found, places[name] - extra)
        printed = {
            limit_name: Decimal(brief(comparison.limit, 4 + extra)),
            "acceptance_limit": to_place(comparison.acceptance_limit, places[name] - extra),
        }
        if all(
            (abs(found) <= printed[key]) == compare(abs(comparison.found), "<=", true)
            for key, true in true_limits.items()
        ):
            break
    return {name: figure(found), **{key: figure(printed[key]) for key in true_limits}}
