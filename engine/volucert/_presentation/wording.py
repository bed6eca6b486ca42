"""What a document calls itself, the work that it reports, and its verdicts."""

from dataclasses import dataclass, replace

from .._evaluation import Evaluation, term_labels
from .._ground.messages import Message, say

TERM_LABELS = term_labels
VERDICT_WORDS = term_labels.VERDICTS
SPECIMEN = say("Specimen: made for a demonstration. It certifies nothing.")


@dataclass(frozen=True)
class Wording:
    title: object
    raw_title: Message
    number: Message
    item: Message
    quantity: Message
    date: Message
    place: Message
    method: Message
    results: Message
    performer: Message
    seal: Message
    due: Message
    attestation: Message
    replaces: Message
    scope: Message
    end: Message


_CALIBRATION = Wording(
    title=say("Calibration Certificate"),
    raw_title=say("Raw Record of Calibration"),
    number=say("Certificate no."),
    item=say("Item calibrated"),
    quantity=say("Quantity calibrated"),
    date=say("Date of calibration"),
    place=say("Place of calibration"),
    method=say("Method"),
    results=say("Results of the calibration"),
    performer=say("Calibrated by"),
    seal=say("(Seal)"),
    due=say("Recalibration, as requested"),
    attestation=say("We certify that the results of the calibration are as given on the following pages."),
    replaces=say("This certificate replaces certificate no. {number}. Reason: {reason}"),
    scope=say(
        "The results hold only for this item, as measured. This certificate may not be reproduced in part without the laboratory's written consent."
    ),
    end=say("— End of certificate —"),
)
_VERIFICATION = replace(
    _CALIBRATION,
    title=say("Verification Certificate"),
    raw_title=say("Raw Record of Verification"),
    item=say("Item verified"),
    quantity=say("Quantity verified"),
    date=say("Date of verification"),
    place=say("Place of verification"),
    method=say("Verification method"),
    results=say("Results of the verification"),
    performer=say("Verified by"),
    seal=say("(Verification seal)"),
    due=say("Next verification, as requested"),
    attestation=say("We certify that the results of the verification are as given on the following pages."),
    scope=say(
        "The results hold only for the item verified. This document may not be reproduced in part without the laboratory's written consent."
    ),
    end=say("— End of document —"),
)
_CHECK = Wording(
    title=say("Check Report"),
    raw_title=say("Raw Record of Check"),
    number=say("Report no."),
    item=say("Item checked"),
    quantity=say("Quantity checked"),
    date=say("Date of check"),
    place=say("Place of check"),
    method=say("Check method"),
    results=say("Results of the check"),
    performer=say("Tested by"),
    seal=say("(Stamp)"),
    due=say("Next check, as requested"),
    attestation=say("The results of the check are as given on the following pages."),
    replaces=say("This report replaces report no. {number}. Reason: {reason}"),
    scope=say("The results hold only for this item, as measured. This report may not be reproduced in part."),
    end=say("— End of report —"),
)
_SERVICE = replace(
    _CHECK,
    title=say("Service Report"),
    raw_title=say("Raw Record of Service"),
    item=say("Item examined"),
    quantity=say("Quantity"),
    date=say("Date of examination"),
    place=say("Place of examination"),
    method=say("Standard requested"),
    results=say("Results"),
    performer=say("Examined by"),
    attestation=say("This report is not a calibration certificate."),
    scope=say("This report is not a calibration certificate, and may not be reproduced in part."),
)
_BY_ACTIVITY = {
    "service": _SERVICE,
    "calibration": _CALIBRATION,
    "verification": _VERIFICATION,
    "check": _CHECK,
}


def wording(result: Evaluation) -> Wording:
    usual = _BY_ACTIVITY[result.document.activity]
    return replace(
        usual,
        title=result.document.title or usual.title,
        attestation=result.document.attestation or usual.attestation,
    )


def verdict_label(result: Evaluation, verdict: str) -> object:
    """The standard's own word, where it has one."""
    return result.document.verdict_labels.get(verdict) or term_labels.VERDICTS[verdict]


def labelled(label: object, value: object) -> Message:
    return say("{label}: {value}", label=label, value=value)
