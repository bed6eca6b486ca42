"""The figures of one series as they are printed (ILAC P14)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_UP, Decimal

from ..._ground.formula import compare
from ..._ground.messages import Figure
from ..._ground.rounding import brief, exact, figure, place_of, significant, to_place
from ..._standard.sections import Rounding
from ..calibration import Calibration
from ..judge.decision import compared_figure
from ..result_types import Assessment, Budget

_MOST_EXTRA_DIGITS = 8


@dataclass(frozen=True)
class Figures:
    """Unrounded, and in the result's unit."""

    mean: float
    error: float | None
    error_percent: float | None
    sd: float | None
    cv_percent: float | None


def rounded_uncertainty(budget: Budget, rounding: Rounding) -> Decimal:
    rounded = significant(
        budget.expanded, rounding.digits, ROUND_UP if rounding.uncertainty == "up" else ROUND_HALF_EVEN
    )
    if budget.cmc and rounded < exact(budget.cmc):
        return significant(budget.cmc, rounding.digits, ROUND_UP)
    return rounded


def reported(
    figures: Figures,
    budget: Budget | None,
    rounding: Rounding,
    deciding: Mapping[str, Assessment],
    beside: Mapping[str, Assessment],
) -> dict[str, Figure]:
    expanded = rounded_uncertainty(budget, rounding) if budget else None
    places = _places(figures, expanded)
    shown = {
        name: figure(to_place(value, places[name]))
        for name, value in vars(figures).items()
        if value is not None
    }
    if expanded is not None and budget:
        shown["expanded"] = figure(expanded)
        shown["k"] = brief(budget.k) if budget.k.is_integer() else figure(to_place(budget.k, -2))
    for prefix, assessments in (("standard_", beside), ("", deciding)):
        for kind, assessment in assessments.items():
            name = compared_figure(kind, assessment.limit)
            if prefix and kind in deciding and assessment.limit.percent is not None:
                # It is printed in the unit of the record's own limit, which is absolute.
                shown[f"{prefix}{kind}_limit"] = brief(assessment.limit.value, 4)
                continue
            shown |= _told_apart(name, f"{prefix}{kind}_limit", assessment, places[name])
    return shown


def _places(figures: Figures, expanded: Decimal | None) -> dict[str, int]:
    """The exponent of each figure's last digit. U sets it; with no U, s does."""
    mean, sd = figures.mean, figures.sd
    rounded_sd = significant(sd or 0.0, 2)
    place = place_of(expanded or rounded_sd or significant(mean, 5))
    relative = place_of(significant(100 * 10.0**place / abs(mean), 1)) if mean else -2
    return {
        "mean": place,
        "error": place,
        "error_percent": max(min(relative + 1, -2), -4),
        "sd": min(place_of(rounded_sd), place) if sd else place,
        "cv_percent": min(-2, place_of(significant(figures.cv_percent or 1.0, 2))),
    }


def reported_column(calibration: Calibration, name: str, value: float, printed_mean: Figure) -> Figure:
    """A figure that the standard names: to its stated decimals, or else like the other figures of its unit."""
    declared = calibration.standard.formulas.get(name) or calibration.standard.observations[name]
    if declared.decimals is not None:
        return figure(to_place(value, -declared.decimals))
    if calibration.shown_unit(declared.unit) == calibration.unit:
        return figure(to_place(value, place_of(Decimal(printed_mean))))
    if declared.unit == "%":
        return figure(to_place(value, -2))
    return brief(value, 5)


def _told_apart(name: str, limit_name: str, assessment: Assessment, place: int) -> dict[str, Figure]:
    """Add digits until the printed figures compare as the unrounded ones do."""
    is_guarded = assessment.acceptance != assessment.bound

    def reads_rightly(found: Decimal, printed: Decimal, true: float) -> bool:
        return bool((abs(found) <= printed) == compare(abs(assessment.found), "<=", true))

    for extra in range(_MOST_EXTRA_DIGITS + 1):
        found = to_place(assessment.found, place - extra)
        bound = Decimal(brief(assessment.bound, 4 + extra))
        acceptance = to_place(assessment.acceptance, place - extra) if is_guarded else bound
        if reads_rightly(found, bound, assessment.bound) and reads_rightly(
            found, acceptance, assessment.acceptance
        ):
            break
    shown = {name: figure(found), limit_name: figure(bound)}
    if is_guarded:
        shown["acceptance_limit"] = figure(acceptance)
    return shown
