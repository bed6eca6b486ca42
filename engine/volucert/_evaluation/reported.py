"""The figures of one series as they are printed (ILAC P14)."""

from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN, ROUND_UP, Decimal

from .._formula import compare
from .._messages import Figure
from .._rounding import brief, exact, figure, place_of, significant, to_place
from .._standard.sections import Rounding
from .result_types import Assessment, Budget, Limit

_MOST_EXTRA_DIGITS = 8


def rounded_uncertainty(budget: Budget, rounding: Rounding) -> Decimal:
    rounded = significant(
        budget.expanded, rounding.digits, ROUND_UP if rounding.uncertainty == "up" else ROUND_HALF_EVEN
    )
    if budget.cmc and rounded < exact(budget.cmc):
        return significant(budget.cmc, rounding.digits, ROUND_UP)
    return rounded


def reported(
    figures: Mapping[str, float | None],
    budget: Budget | None,
    rounding: Rounding,
    deciding: Mapping[str, Assessment],
    beside: Mapping[str, Assessment],
) -> dict[str, Figure]:
    mean, sd = figures["mean"] or 0.0, figures["sd"]
    expanded = rounded_uncertainty(budget, rounding) if budget else None
    place = place_of(expanded or (significant(sd, 2) if sd else significant(mean, 5)))
    relative = place_of(significant(100 * 10.0**place / abs(mean), 1)) if mean else -2
    places = {
        "mean": place,
        "error": place,
        "error_percent": max(min(relative + 1, -2), -4),
        "sd": min(place_of(significant(sd, 2)), place) if sd else place,
        "cv_percent": min(-2, place_of(significant(figures["cv_percent"] or 1.0, 2))),
    }
    shown = {
        name: figure(to_place(value, places[name])) for name, value in figures.items() if value is not None
    }
    if expanded is not None and budget:
        shown |= {
            "expanded": figure(expanded),
            "k": brief(budget.k) if budget.k.is_integer() else figure(to_place(budget.k, -2)),
        }
    for prefix, assessments in (("standard_", beside), ("", deciding)):
        for kind, assessment in assessments.items():
            name = compared_figure(kind, assessment.limit)
            shown |= _told_apart(name, f"{prefix}{kind}_limit", assessment, places[name])
    return shown


def compared_figure(kind: str, limit: Limit) -> str:
    absolute, relative = ("error", "error_percent") if kind == "systematic" else ("sd", "cv_percent")
    return absolute if limit.percent is None else relative


def _told_apart(name: str, limit_name: str, assessment: Assessment, place: int) -> dict[str, Figure]:
    """Add digits until the printed figures compare as the unrounded ones do."""
    for extra in range(_MOST_EXTRA_DIGITS + 1):
        found = to_place(assessment.found, place - extra)
        bound = Decimal(brief(assessment.bound, 4 + extra))
        acceptance = to_place(assessment.acceptance, place - extra)
        pairs = [(bound, assessment.bound), (acceptance, assessment.acceptance)][
            : 1 + (assessment.acceptance != assessment.bound)
        ]
        if all(
            (abs(found) <= printed) == compare(abs(assessment.found), "<=", true) for printed, true in pairs
        ):
            break
    shown = {name: figure(found), limit_name: figure(bound)}
    return shown | ({"acceptance_limit": figure(acceptance)} if len(pairs) > 1 else {})
