"""The checks as a reader wants them: one line per finding."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from .._evaluation import Result, words
from .._evaluation.result_types import Check
from .._messages import Message, say
from .basis import decision_rule, distinct, specification
from .wording import labelled

__all__ = [
    "Finding",
    "Shortfall",
    "decision_rule",
    "findings",
    "instrument_checks",
    "shortfalls",
    "specification",
]

_MOST_DETAILS = 6


@dataclass(frozen=True)
class Finding:
    """One rule with one status, over all the series or equipment that share it."""

    check: Check
    standing: list[object]
    details: list[object]
    shortfalls: list[Message]


@dataclass(frozen=True)
class Shortfall:
    """What a customer is told of a check that was not met, or of a deviation. `basis` says how much it weighs."""

    sentences: list[object]
    basis: list[object]

    @property
    def in_full(self) -> list[object]:
        return [*self.sentences, say("({text})", text=self.basis)] if self.basis else self.sentences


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
    return [_finding(checks, everywhere=len(checks) == totals[checks[0].id]) for checks in ranked]


def _finding(checks: list[Check], *, everywhere: bool) -> Finding:
    first = checks[0]
    standing = words.GRADES["unconfirmed"] if first.unconfirmed else words.SEVERITIES[first.severity]
    sentences = distinct(check.shortfall for check in checks if check.shortfall)
    return Finding(first, [standing], _details(checks, everywhere=everywhere), sentences)


def shortfalls(result: Result) -> list[Shortfall]:
    """Every check that was not met, then those that the record cannot show, then other deviations."""
    found = findings(result)
    lines = [_unmet(one) for one in found if one.check.status == "not_met"]
    for severity in ("required", "advisory"):
        unknown = [
            one.check for one in found if (one.check.status, one.check.severity) == ("unknown", severity)
        ]
        if unknown:
            titles = _listed([say("“{text}”", text=check.title) for check in unknown])
            sentence = say("Not confirmed, for lack of a recorded value: {checks}.", checks=titles)
            lines.append(Shortfall([sentence], [words.SEVERITIES[severity]]))
    unmet = {one.check.id for one in found if one.check.status == "not_met"}
    declared = {one.check.id: one.check for one in found if one.check.deviation and one.check.id not in unmet}
    for check in declared.values():
        sentence = say(
            "Deviation declared from “{check}”: {reason}", check=check.title, reason=check.deviation
        )
        lines.append(Shortfall([sentence], _sources(check)))
    return lines


def _unmet(finding: Finding) -> Shortfall:
    check = finding.check
    sentences = _some(finding.shortfalls) or [
        say("This requirement is not met: “{check}”.", check=check.title)
    ]
    if finding.details:
        sentences.append(say("{text}.", text=_listed(finding.details)))
    if check.deviation:
        sentences.append(say("Declared deviation: {reason}", reason=check.deviation))
    return Shortfall(sentences, [*finding.standing, *_sources(check)])


def _sources(check: Check) -> list[object]:
    """A rule of the author's own has no document that a customer could look up."""
    return [] if check.source.grade == "own" else [str(check.source)]


def instrument_checks(result: Result) -> list[Message]:
    """The instrument's further limits that were met; the reasons name the others."""
    lines = []
    for finding in findings(result):
        check = finding.check
        if check.fails_instrument and check.status == "met":
            status = [words.STATUSES["met"], *(finding.standing if check.unconfirmed else [])]
            outcome: object = status
            if finding.details:
                outcome = say("{title} ({details})", title=_listed(finding.details), details=status)
            lines.append(say("{text}.", text=labelled(check.title, outcome)))
    return lines


def _details(checks: list[Check], *, everywhere: bool) -> list[object]:
    alike: dict[str, list[Check]] = {}
    for check in checks:
        alike.setdefault(repr(check.comparisons), []).append(check)
    needs_places = len(alike) > 1 or not everywhere
    details: list[object] = []
    for group in alike.values():
        places = _listed(_some([check.where for check in group if check.where and needs_places]))
        compared = _listed(group[0].comparisons)
        if places and compared:
            details.append(labelled(places, compared))
        elif places or compared:
            details.append(places or compared)
    return _some(details)


def _listed(items: Sequence[object]) -> object:
    """With semicolons, since the items have commas of their own."""
    if not items:
        return None
    return reduce(lambda first, second: say("{first}; {second}", first=first, second=second), items)


def _some(items: Sequence[object]) -> list[object]:
    if len(items) <= _MOST_DETAILS:
        return list(items)
    return [*items[: _MOST_DETAILS - 1], say("… and {count} more", count=len(items) - _MOST_DETAILS + 1)]
