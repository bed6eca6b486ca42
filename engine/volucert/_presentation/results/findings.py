"""The checks as a reader wants them: one line per finding."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import Check
from ..._ground.messages import say
from ..wording import labelled
from .basis import decision_rule, distinct, specification

__all__ = ["Finding", "decision_rule", "findings", "listed", "specification"]

_MOST_DETAILS = 6


@dataclass(frozen=True)
class Finding:
    """One rule with one status, over all the series or equipment that share it."""

    check: Check
    standing: list[object]
    details: list[object]
    shortfalls: list[object]


def findings(result: Evaluation) -> list[Finding]:
    """The worst first."""
    groups: dict[tuple[str, str, str], list[Check]] = {}
    totals: dict[str, int] = {}
    for check in result.checks:
        groups.setdefault((check.id, check.status, check.severity), []).append(check)
        totals[check.id] = totals.get(check.id, 0) + 1
    order = ("not_met", "unknown", "met")
    ranked = sorted(
        groups.values(), key=lambda checks: (order.index(checks[0].status), checks[0].severity != "required")
    )
    return [_finding(checks, everywhere=len(checks) == totals[checks[0].id]) for checks in ranked]


def _finding(checks: list[Check], *, everywhere: bool) -> Finding:
    first = checks[0]
    standing = (
        term_labels.GRADES["unconfirmed"] if first.unconfirmed else term_labels.SEVERITIES[first.severity]
    )
    sentences = _some(distinct(check.shortfall for check in checks if check.shortfall))
    return Finding(first, [standing], _details(checks, everywhere=everywhere), sentences)


def _details(checks: list[Check], *, everywhere: bool) -> list[object]:
    alike: dict[str, list[Check]] = {}
    for check in checks:
        alike.setdefault(repr(check.comparisons), []).append(check)
    needs_places = len(alike) > 1 or not everywhere
    details: list[object] = []
    for group in alike.values():
        places = listed(_some([check.where for check in group if check.where and needs_places]))
        compared = listed(group[0].comparisons)
        if places and compared:
            details.append(labelled(places, compared))
        elif places or compared:
            details.append(places or compared)
    return _some(details)


def listed(items: Sequence[object]) -> object:
    """With semicolons, since the items have commas of their own."""
    if not items:
        return None
    return reduce(lambda first, second: say("{first}; {second}", first=first, second=second), items)


def _some(items: Sequence[object]) -> list[object]:
    if len(items) <= _MOST_DETAILS:
        return list(items)
    return [*items[: _MOST_DETAILS - 1], say("… and {count} more", count=len(items) - _MOST_DETAILS + 1)]
