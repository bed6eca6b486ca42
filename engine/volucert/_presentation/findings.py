"""The checks, and the basis of the verdict, as a reader wants them: one line per finding."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from .._evaluation import Result, words
from .._evaluation.result_types import Check
from .._messages import Message, say
from .._rounding import brief

_MOST_DETAILS = 6


@dataclass(frozen=True)
class Finding:
    """One rule with one status, over all the series or equipment that share it."""

    check: Check
    standing: list[object]
    details: list[object]


def findings(result: Result) -> list[Finding]:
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
    return [
        Finding(
            checks[0], _standing(checks[0]), _details(checks, everywhere=len(checks) == totals[checks[0].id])
        )
        for checks in ranked
    ]


def _standing(check: Check) -> list[object]:
    return [words.GRADES["unconfirmed"] if check.unconfirmed else words.SEVERITIES[check.severity]]


def _details(checks: list[Check], *, everywhere: bool) -> list[object]:
    alike: dict[str, list[Check]] = {}
    for check in checks:
        alike.setdefault(repr(check.comparisons), []).append(check)
    details: list[object] = []
    for group in alike.values():
        named = [check.where for check in group if check.where and not (everywhere and len(alike) == 1)]
        places, compared = _listed(_some(named)), _listed(group[0].comparisons)
        details += (
            [say("{label}: {value}", label=places, value=compared)]
            if places and compared
            else filter(None, [places or compared])
        )
    return _some(details)


def _listed(items: Sequence[object]) -> object:
    """With semicolons, since the items have commas of their own."""
    if not items:
        return None
    return reduce(lambda first, second: say("{first}; {second}", first=first, second=second), items)


def _some(items: Sequence[object]) -> list[object]:
    return (
        list(items)
        if len(items) <= _MOST_DETAILS
        else [*items[: _MOST_DETAILS - 1], say("… and {count} more", count=len(items) - _MOST_DETAILS + 1)]
    )


def specification(result: Result) -> list[Message]:
    """Which limits decided, and what those in brackets are."""
    own = result.record.limits
    lines = [_own(own.source)] if own and own.model_extra else []
    titles = {
        "systematic": result.standard.formulas["error"].title if "error" in result.standard.formulas else "",
        "random": say("Random error"),
    }
    for series in result.series:
        mixed = len({assessment.limit.origin for assessment in series.deciding.values()}) > 1
        for kind, assessment in series.deciding.items():
            limit = assessment.limit
            line = (
                say("Limits: {clause}.", clause=limit.clause)
                if limit.origin == "standard"
                else _own(limit.clause)
            )
            lines.append(say("{kind} — {limits}", kind=titles[kind], limits=line) if mixed else line)
        for assessment in series.beside.values():
            limit = assessment.limit
            if limit.unconfirmed:
                lines.append(say("In brackets: the limits of {clause} (unconfirmed).", clause=limit.clause))
            else:
                lines.append(
                    say("In brackets: the limits of {clause}, for information.", clause=limit.clause)
                )
    return list({repr(line): line for line in lines}.values())


def _own(source: object) -> Message:
    return (
        say("Limits set for this calibration: {source}.", source=source)
        if source
        else say("Limits set for this calibration.")
    )


def decision_rule(result: Result) -> Message:
    if not any("systematic" in series.deciding for series in result.series):
        return say("Decision rule: each result is compared directly with its limit, with no guard band.")
    width = brief(result.record.guard_band)
    return {
        "simple": say(
            "Decision rule: simple acceptance (ILAC G8). A result passes if its error is within the limit; the uncertainty is not taken off."
        ),
        "guarded": say(
            "Decision rule: guarded acceptance (ILAC G8), with a guard band of {width} × U. A result passes if its error is within the limit less the guard band.",
            width=width,
        ),
        "non_binary": say(
            "Decision rule: non-binary (ILAC G8), with a guard band of {width} × U. An error within the guard band of the limit is a conditional pass or a conditional fail.",
            width=width,
        ),
    }[result.record.decision_rule]


def coverage(result: Result) -> Message:
    stated = result.standard.coverage
    if stated.k:
        return say(
            "U is the expanded uncertainty: the combined standard uncertainty times k = {k}, which for a normal distribution gives a coverage probability of about {probability} %.",
            k=brief(stated.k),
            probability=brief(stated.probability, 2),
        )
    return say(
        "U is the expanded uncertainty: the combined standard uncertainty times k, from Student's t for the effective degrees of freedom and a coverage probability of {probability} %.",
        probability=brief(stated.probability),
    )
