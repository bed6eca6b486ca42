"""The verdict rules. A pass rests on a limit that decided, in a procedure that held."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..result_types import FAILED, Verdict
from .checks import CheckOutcome
from .decision import worst
from .judged_series import JudgedSeries, latest_at_each_point


@dataclass(frozen=True)
class Judgement:
    """The record's verdict, with the `series` and the required `checks` that it rests on."""

    verdict: Verdict
    stage_verdicts: Mapping[str, Verdict]
    series: Sequence[JudgedSeries]
    checks: Sequence[CheckOutcome]


def judge(
    series: Sequence[JudgedSeries],
    checks: Sequence[CheckOutcome],
    *,
    strict: bool,
    was_inoperable: bool = False,
) -> Judgement:
    stages = sorted({one.stage for one in series}) or ["as_found"]
    verdicts: dict[str, Verdict] = {}
    for stage in stages:
        standing = latest_at_each_point(one for one in series if stage == "as_left" or one.stage == stage)
        members = set(standing)
        counting = [check for check in checks if check.is_required and _counts(check, stage, members)]
        verdicts[stage] = _verdict(standing, counting, strict=strict)
    if was_inoperable:
        verdicts = {"as_found": "fail", **{stage: verdicts[stage] for stage in stages if stage == "as_left"}}
    return Judgement(verdicts[stages[-1]], verdicts, standing, counting)


def _verdict(series: Sequence[JudgedSeries], checks: Sequence[CheckOutcome], *, strict: bool) -> Verdict:
    if any(check.shows_a_fault for check in checks):
        return "fail"
    # A further result can lower the verdict, and earns none by itself.
    further = [further.verdict for one in series for further in one.further]
    verdict = worst(one.verdict for one in series)
    if verdict != "not_assessed" or worst(further) in FAILED:
        verdict = worst([verdict, *further])
    if verdict != "not_assessed" and any(spoils(check, strict=strict) for check in checks):
        return worst([verdict, "inconclusive"])
    return verdict


def spoils(check: CheckOutcome, *, strict: bool) -> bool:
    """Whether a required check rules out a pass. One of the instrument itself must be shown to be met."""
    if check.status == "met" or check.is_waived:
        return False
    return check.status == "not_met" or strict or check.rule.fails_instrument


def _counts(check: CheckOutcome, stage: str, standing: set[JudgedSeries]) -> bool:
    subject = check.subject
    if subject.series:
        return subject.series in standing
    if subject.stage in (None, stage):
        return True
    # A fault of the instrument stands until every point that showed it has been tested again.
    return (
        check.rule.fails_instrument and check.status == "not_met" and not standing.isdisjoint(subject.members)
    )
