"""Hold the result that a certificate states against the recomputed one."""

import math
from collections.abc import Iterator
from typing import Any

from ..._ground.errors import excerpt
from ..._ground.messages import Message, say

# Sentences may be reworded by a later release, and NumPy may draw other numbers; figures and verdicts stay.
_FREE = {"reasons", "notices", "title", "text", "compared", "advice", "causes", "monte_carlo"}
_NEVER_ABSENT = ("verdict", "series", "qualifications")


def differences(stated: dict[str, Any], recomputed: dict[str, Any]) -> Iterator[Message]:
    for place, theirs, ours in _unequal(stated, recomputed, ""):
        yield say(
            "The embedded result has {stated} at {place}; recomputed, it is {ours}.",
            place=excerpt(place),
            stated=excerpt(theirs),
            ours=excerpt(ours),
        )


def same_figure(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-12)


def _unequal(stated: Any, ours: Any, place: str) -> Iterator[tuple[str, object, object]]:
    """A later release may add keys, so only those that the certificate has are compared."""
    if isinstance(stated, dict) and isinstance(ours, dict):
        keys = dict.fromkeys([*stated, *(key for key in _NEVER_ABSENT if key in ours)])
        for key in keys:
            if key not in _FREE:
                yield from _unequal(stated.get(key), ours.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(stated, list) and isinstance(ours, list) and len(stated) == len(ours):
        for index, (theirs, own) in enumerate(zip(stated, ours, strict=True)):
            yield from _unequal(theirs, own, f"{place}[{index}]")
    elif isinstance(stated, float) and isinstance(ours, float):
        if not same_figure(stated, ours):
            yield place, stated, ours
    elif stated != ours:
        yield place, stated, ours
