"""The verdict, with all that must stand beside it."""

from dataclasses import dataclass

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import Qualification
from ..._ground.messages import Message, say
from ..wording import labelled, verdict_label
from .basis import deciding_limits, decision_rule

VERDICT_LINE = say("Overall result: {verdict}")


@dataclass(frozen=True)
class StageVerdict:
    stage: str
    verdict: str
    line: Message


@dataclass(frozen=True)
class VerdictBox:
    verdict: str
    headline: Message
    stages: list[StageVerdict]
    awards: list[Message]
    qualifications: tuple[Qualification, ...]
    basis: list[Message]


def verdict_template(result: Evaluation) -> Message:
    """The document's own words around its verdict, where it has any."""
    return Message(result.document.verdict_line or VERDICT_LINE.template)


def verdict_line(result: Evaluation, verdict: str) -> Message:
    return Message(verdict_template(result).template, {"verdict": verdict_label(result, verdict)})


def verdict_box(result: Evaluation) -> VerdictBox | None:
    """None under a standard that makes no decision."""
    if not result.makes_decision:
        return None
    return VerdictBox(
        verdict=result.verdict,
        headline=verdict_line(result, result.verdict),
        stages=_stages(result),
        awards=awards(result),
        qualifications=result.qualifications,
        basis=_basis(result),
    )


def _stages(result: Evaluation) -> list[StageVerdict]:
    """One stage alone is the overall result."""
    if len(result.stage_verdicts) < 2:
        return []
    return [
        StageVerdict(stage, verdict, labelled(term_labels.STAGES[stage], verdict_label(result, verdict)))
        for stage, verdict in result.stage_verdicts.items()
    ]


def awards(result: Evaluation) -> list[Message]:
    """What the result earns under its standard."""
    lines = []
    if result.assigned_class:
        lines.append(labelled(say("Class assigned"), result.assigned_class))
    if result.document.valid_until:
        lines.append(labelled(say("Valid until"), result.document.valid_until))
    return lines


def _basis(result: Evaluation) -> list[Message]:
    if result.verdict == "not_assessed" or result.record.is_returned_unweighed:
        return list(result.reasons)
    lines = deciding_limits(result) or [say("Specification: {code}.", code=result.standard.code)]
    if any(series.deciding for series in result.series):
        lines.append(decision_rule(result))
    return lines
