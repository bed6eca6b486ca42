"""Hold the result that a certificate states against the recomputed one."""

import math
from collections.abc import Iterator
from typing import Any

from ..._ground.errors import excerpt
from ..._ground.messages import Message, say

# Sentences may be reworded by a later release, and NumPy may draw other numbers; figures and verdicts stay.
FREE_KEYS = {"reasons", "notices", "title", "text", "compared", "advice", "causes", "monte_carlo"}
# A certificate from another release is held to these alone, since the checks and the budget's terms may be others.
_FIGURES_OF_A_SERIES = (
    "stage", "channel", "direction", "setting", "unit", "n", "values", "mean", "error", "error_percent", "sd", "cv_percent",
    "limits", "reported", "columns", "verdict",
)  # fmt: skip


def differences(stated: dict[str, Any], recomputed: dict[str, Any]) -> Iterator[Message]:
    for place, theirs, ours in _unequal(stated, recomputed, ""):
        yield say(
            "The embedded result has {stated} at {place}; recomputed, it is {ours}.",
            place=excerpt(place),
            stated=excerpt(theirs),
            ours=excerpt(ours),
        )


def differing_figures(stated: dict[str, Any], today: dict[str, Any]) -> list[str]:
    """The places of the printed figures that today's result does not have too."""
    found = []
    for index, (theirs, ours) in enumerate(zip(stated["series"], today["series"], strict=True)):
        for name in theirs.keys() & set(_FIGURES_OF_A_SERIES):
            if any(_unequal(theirs[name], ours[name], name)):
                found.append(f"series[{index + 1}].{name}")
        if _printed_k(theirs) != _printed_k(ours):
            found.append(f"series[{index + 1}].uncertainty.k")
    for name in ("fits", "linearity", "reversal"):
        if any(_unequal(stated.get(name), today[name], name, 1e-3)):
            found.append(name)
    return sorted(found)


def _printed_k(series: dict[str, Any]) -> float | None:
    return round(float(series["uncertainty"]["k"]), 2) if series["uncertainty"] else None


def same_figure(first: float, second: float, tolerance: float = 1e-6) -> bool:
    return math.isclose(first, second, rel_tol=tolerance, abs_tol=1e-12)


def _unequal(
    stated: Any, ours: Any, place: str, tolerance: float = 1e-6
) -> Iterator[tuple[str, object, object]]:
    if isinstance(stated, dict) and isinstance(ours, dict):
        for key in stated | ours:
            if key not in FREE_KEYS:
                yield from _unequal(stated.get(key), ours.get(key), f"{place}.{key}".lstrip("."), tolerance)
    elif isinstance(stated, list) and isinstance(ours, list) and len(stated) == len(ours):
        for index, (theirs, own) in enumerate(zip(stated, ours, strict=True)):
            yield from _unequal(theirs, own, f"{place}[{index}]", tolerance)
    elif isinstance(stated, float) and isinstance(ours, float):
        if not same_figure(stated, ours, tolerance):
            yield place, stated, ours
    elif stated != ours:
        yield place, stated, ours
