"""What today's rules make of a certificate that was issued under earlier ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..._evaluation import Evaluation, evaluate, term_labels
from ..._ground.errors import InputError, located
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..._standard import Standard, upgraded
from ..embedded import DAMAGED, Contents
from .provenance import shipped_revision
from .stated_result import same_figure

_KINDEST_FIRST = ("pass", "conditional_pass", "not_assessed", "inconclusive", "conditional_fail", "fail")
_MOST_SERIES_NAMED = 6


@dataclass(frozen=True)
class Reassessment:
    """`result` is None where today's rules refuse the record or its standard.

    `reasons` is empty unless a verdict or a volume differs. `asides` are differences that call for no recall.
    """

    issued_verdict: str
    result: Evaluation | None
    reasons: tuple[Message, ...]
    asides: tuple[Message, ...] = ()

    @property
    def verdict(self) -> str | None:
        return self.result.verdict if self.result else None

    @property
    def headline(self) -> Message | None:
        """The difference in one sentence, for a list."""
        if self.verdict != self.issued_verdict:
            return self.reasons[0]
        return say("Today's rules give other volumes, or another verdict as found.") if self.reasons else None

    @property
    def too_kind(self) -> bool:
        # A pass that cannot be confirmed is not earned.
        today = self.verdict or "not_assessed"
        return _KINDEST_FIRST.index(self.issued_verdict) < _KINDEST_FIRST.index(today)


def reassess(contents: Contents) -> Reassessment | None:
    """None where the certificate was made under today's rules."""
    stated = contents.json("result.json")
    try:
        return _reassess(contents, stated)
    except (LookupError, TypeError, AttributeError):
        raise InputError(DAMAGED, file="result.json") from None


def _reassess(contents: Contents, stated: dict[str, Any]) -> Reassessment | None:
    issued = term_labels.VERDICTS[stated["verdict"]]
    try:
        standard = _todays_standard(contents)
        if standard is None:
            return None
        with located(file="record.toml"):
            result = evaluate(contents.record, standard)
    except InputError as error:
        headline = say(
            "Issued as “{issued}”; today's rules refuse its record or its standard, and give no verdict.",
            issued=issued,
        )
        refusals = [
            say("{label}: {value}", label=one.field or one.file, value=one.message) for one in error.problems
        ]
        return Reassessment(stated["verdict"], None, (headline, *refusals[:5]))
    if len(stated["series"]) != len(result.series):
        raise InputError(DAMAGED, file="result.json")
    reasons = (*_other_verdicts(stated, result), *_other_volumes(stated, result))
    return Reassessment(stated["verdict"], result, reasons, tuple(_other_uncertainties(stated, result)))


def _todays_standard(contents: Contents) -> Standard | None:
    embedded = contents.json("standard.json")
    shipped = shipped_revision(embedded["id"], contents.format)
    if contents.format > 1:
        return shipped if shipped and shipped.revision > embedded["revision"] else None
    with located(file="standard.json"):
        return shipped or upgraded(embedded)


def _other_verdicts(stated: dict[str, Any], result: Evaluation) -> Iterator[Message]:
    found_then, found_today = stated["as_found_verdict"], result.stage_verdicts.get("as_found")
    overall_differs = stated["verdict"] != result.verdict
    as_found_differs = len(result.stage_verdicts) > 1 and found_then != found_today
    if overall_differs:
        yield say(
            "Issued as “{issued}”; today's rules give “{today}”.",
            issued=term_labels.VERDICTS[stated["verdict"]],
            today=term_labels.VERDICTS[result.verdict],
        )
        yield from result.reasons
    if as_found_differs and found_today:
        yield _changed(
            term_labels.STAGES["as_found"],
            term_labels.VERDICTS[found_then],
            term_labels.VERDICTS[found_today],
        )
    if overall_differs or as_found_differs:
        yield from _other_checks(stated, result)
        yield from _repeated(result)
        changed = [
            _changed(today.label, term_labels.VERDICTS[then["verdict"]], term_labels.VERDICTS[today.verdict])
            for then, today in zip(stated["series"], result.series, strict=True)
            if then["verdict"] != today.verdict
        ]
        yield from _at_most(changed)


def _other_checks(stated: dict[str, Any], result: Evaluation) -> Iterator[Message]:
    """The required checks that were not met then, and no longer stand in the way."""
    unmet = {
        check["id"]
        for check in stated["checks"]
        if (check["severity"], check["status"], check["deviation"]) == ("required", "not_met", None)
    }
    if stated["verdict"] == "inconclusive" and result.verdict in ("pass", "conditional_pass"):
        for name, rule in result.standard.rules.items():
            if name in unmet:
                yield say(
                    "The check “{check}” was held against the result, but concerns only a test or equipment that the result does not rest on.",
                    check=rule.title,
                )


def _repeated(result: Evaluation) -> Iterator[Message]:
    points = [(one.stage, one.channel, one.setting, one.direction) for one in result.series]
    repeated = [one.label for index, one in enumerate(result.series) if points[index] in points[index + 1 :]]
    if repeated:
        yield say(
            "Tested more than once, and today only the last series counts: {series}.",
            series=repeated[:_MOST_SERIES_NAMED],
        )


def _other_volumes(stated: dict[str, Any], result: Evaluation) -> Iterator[Message]:
    changed, withdrawn = [], False
    for then, today, given in zip(stated["series"], result.series, result.record.series, strict=True):
        if same_figure(then["mean"], today.mean):
            continue
        withdrawn = withdrawn or given.mode == "withdrawal"
        changed.append(
            _changed(
                say("{title} ({details})", title=say("Mean value"), details=today.label),
                with_unit(Figure(then["reported"]["mean"]), today.unit),
                with_unit(today.reported["mean"], today.unit),
            )
        )
    if withdrawn:
        yield say("In withdrawal, the evaporation was added to each delivery; today it is taken off.")
    yield from _at_most(changed)


def _other_uncertainties(stated: dict[str, Any], result: Evaluation) -> Iterator[Message]:
    changed = []
    for then, today in zip(stated["series"], result.series, strict=True):
        before, now = then["reported"]["expanded"], today.reported.get("expanded")
        if before and now and before != now:
            what = say("{title} ({details})", title="U", details=today.label)
            changed.append(_changed(what, with_unit(Figure(before), today.unit), with_unit(now, today.unit)))
    return _at_most(changed)


def _changed(what: object, issued: object, today: object) -> Message:
    return say("{what}: {issued} on the certificate, {today} today.", what=what, issued=issued, today=today)


def _at_most(messages: list[Message]) -> Iterator[Message]:
    yield from messages[:_MOST_SERIES_NAMED]
    if len(messages) > _MOST_SERIES_NAMED:
        yield say("… and {count} more", count=len(messages) - _MOST_SERIES_NAMED)
