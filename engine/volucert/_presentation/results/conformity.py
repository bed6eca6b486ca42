"""What a certificate says of the checks, with nothing said twice: the qualifications stand with the verdict."""

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import Check
from ..._ground.messages import Message, english, say
from ..wording import labelled
from .findings import Finding, findings, listed

_WEIGHTS = {"required": say("Requirement"), "advisory": say("Recommendation")}


def grounds(result: Evaluation) -> list[Message]:
    """The reasons for the verdict, less those that `shortfalls` gives with their figures."""
    itemised = [check.shortfall for check in result.checks if _is_itemised(result, check)]
    return [reason for reason in result.reasons if reason not in itemised]


def _is_itemised(result: Evaluation, check: Check) -> bool:
    """The reasons already have the figures of a check of the instrument that bears on the verdict."""
    if check.status != "not_met":
        return False
    if not check.fails_instrument or not check.shortfall:
        return True
    return not result.makes_decision or not any(
        english(check.shortfall) in english(one) for one in result.reasons
    )


def shortfalls(result: Evaluation) -> list[Message]:
    """Each check that was not met, the recommendations that the record cannot show, and further deviations."""
    found = findings(result)
    lines = [_unmet(one) for one in found if _is_itemised(result, one.check)]
    unknown = [
        one.check.title for one in found if (one.check.status, one.check.severity) == ("unknown", "advisory")
    ]
    if unknown:
        lines.append(say("Recommended, but not recorded: {checks}.", checks=listed(unknown)))
    # A qualification names only the first few.
    qualified = " ".join(english(one.message) for one in result.qualifications)
    declared = {check.id: check for check in result.checks if check.deviation}
    for check in declared.values():
        if english(check.deviation) not in qualified:
            lines.append(
                say("Deviation declared from “{check}”: {reason}", check=check.title, reason=check.deviation)
            )
    return lines


def _unmet(finding: Finding) -> Message:
    check = finding.check
    sentence = listed(finding.shortfalls) or say("This requirement is not met: “{check}”.", check=check.title)
    if finding.details:
        sentence = say("{sentence} Details: {details}.", sentence=sentence, details=listed(finding.details))
    weight = say("Unconfirmed requirement") if check.unconfirmed else _WEIGHTS[check.severity]
    # A rule of its author's own has no document that a customer could look up.
    if check.source.grade != "own":
        weight = say("{title} ({details})", title=weight, details=str(check.source))
    return labelled(weight, sentence)


def instrument_checks(result: Evaluation) -> list[Message]:
    """The instrument's further limits that were met. Inspections have rows of their own."""
    inspected = {inspection.id for inspection in result.inspections}
    return [
        say("{text}.", text=labelled(one.check.title, _met(one)))
        for one in findings(result)
        if one.check.fails_instrument and one.check.status == "met" and one.check.id not in inspected
    ]


def _met(finding: Finding) -> object:
    status = [term_labels.STATUSES["met"], *(finding.standing if finding.check.unconfirmed else [])]
    # The figures of every series, run together, would be no help to a reader.
    if len(finding.details) != 1:
        return status
    return say("{title} ({details})", title=finding.details[0], details=status)
