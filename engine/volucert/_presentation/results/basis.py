"""What a verdict and an uncertainty rest on: the limits, the decision rule and the coverage."""

from collections.abc import Iterable

from ..._evaluation import Evaluation
from ..._evaluation.result_types import Limit
from ..._ground.messages import Message, say
from ..._ground.rounding import brief

NEVER_BELOW_CMC = say(
    "The U reported is never less than the laboratory's calibration and measurement capability (CMC)."
)


def specification(result: Evaluation) -> list[Message]:
    """Which limits decided, and what those in brackets are."""
    return [*deciding_limits(result), *bracketed_limits(result)]


def deciding_limits(result: Evaluation) -> list[Message]:
    own = result.record.limits
    lines = [_own(own.source)] if own and own.model_extra else []
    error = result.standard.formulas.get("error")
    titles = {"systematic": error.title if error else "", "random": say("Random error")}
    for series in result.series:
        mixed = len({assessment.limit.origin for assessment in series.deciding.values()}) > 1
        for kind, assessment in series.deciding.items():
            line = _deciding(assessment.limit)
            lines.append(say("{kind} — {limits}", kind=titles[kind], limits=line) if mixed else line)
    return distinct(lines)


def bracketed_limits(result: Evaluation) -> list[Message]:
    return distinct(_bracketed(one.limit) for series in result.series for one in series.beside.values())


def distinct(lines: Iterable[Message]) -> list[Message]:
    return list({repr(line): line for line in lines}.values())


def _deciding(limit: Limit) -> Message:
    if limit.origin == "standard":
        return say("Limits: {clause}.", clause=limit.clause)
    return _own(limit.clause)


def _own(source: object) -> Message:
    if source:
        return say("Limits set for this instrument: {source}.", source=source)
    return say("Limits set for this instrument.")


def _bracketed(limit: Limit) -> Message:
    if limit.unconfirmed:
        return say(
            "In brackets: the limits of {clause}, not checked against the standard's text.",
            clause=limit.clause,
        )
    return say("In brackets: the limits of {clause}, for information.", clause=limit.clause)


def decision_rule(result: Evaluation) -> Message:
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


def coverage(result: Evaluation) -> Message:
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
