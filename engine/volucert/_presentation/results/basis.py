"""What a verdict and an uncertainty rest on: the limits, the decision rule and the coverage."""

from collections.abc import Iterable

from ..._evaluation import Evaluation
from ..._evaluation.result_types import Limit
from ..._evaluation.student import whole_degrees
from ..._ground.messages import Message, say
from ..._ground.rounding import brief
from .result_cells import kinds_side_by_side

NEVER_BELOW_CMC = say(
    "The U reported is never less than the laboratory's calibration and measurement capability (CMC)."
)


def specification(result: Evaluation) -> list[Message]:
    """Which limits decided, and what the others in the tables are."""
    return [*deciding_limits(result), *limits_beside(result)]


def deciding_limits(result: Evaluation) -> list[Message]:
    own = result.record.limits
    lines = [_own(own.source)] if own and own.model_extra else []
    error = result.standard.formulas.get("error")
    titles = {"systematic": error.title if error else "", "random": say("Random error")}
    for series in result.series:
        mixed = len(distinct(_deciding(one.limit) for one in series.deciding.values())) > 1
        for kind, assessment in series.deciding.items():
            line = _deciding(assessment.limit)
            lines.append(say("{kind} — {limits}", kind=titles[kind], limits=line) if mixed else line)
    return distinct(lines)


def limits_beside(result: Evaluation) -> list[Message]:
    own_column = kinds_side_by_side(result.series)
    return distinct(
        _in_own_column(one.limit) if kind in own_column else _bracketed(one.limit)
        for series in result.series
        for kind, one in series.beside.items()
    )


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


def _in_own_column(limit: Limit) -> Message:
    if limit.unconfirmed:
        return say(
            "Std. limit: the limit of {clause}, not checked against the standard's text.", clause=limit.clause
        )
    return say("Std. limit: the limit of {clause}, for information.", clause=limit.clause)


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
    budgets = [series.uncertainty for series in result.series if series.uncertainty]
    least = min((budget.attained_probability for budget in budgets), default=stated.probability)
    if stated.k and round(least) < round(stated.probability):
        return say(
            "U is the expanded uncertainty: the combined standard uncertainty times k = {k}. With as few as {dof} effective degrees of freedom, this gives a coverage probability as low as about {probability} %.",
            k=brief(stated.k),
            dof=whole_degrees(min(budget.dof for budget in budgets if budget.dof)),
            probability=brief(round(least)),
        )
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
