"""What people's signatures put on a certificate."""

from collections.abc import Sequence

from ...._ground.messages import say
from ...._ground.validation import validated
from ...._presentation.issued.certificate_entry import Event
from ...._record import Record
from ...._record.record import Signature
from ...._standard import Standard
from ...refusals import Conflict

CHECKER, APPROVER = "checked_by", "approved_by"
_ROLE_OF_STEP = {"checked": CHECKER, "approved": APPROVER, "issued": APPROVER}


def wants_checker(standard: Standard) -> bool:
    return f"certificate.{CHECKER}" in standard.certificate.requires


def check_needs_no_checker(standard: Standard) -> None:
    if wants_checker(standard):
        raise Conflict(
            say("this standard requires a checker and an approver; send the calibration for review")
        )


def signed_record(record: Record, steps: Sequence[Event]) -> Record:
    """Each step puts its person's name in its place. Where they logged in, no typed name stays."""
    signatures = [
        validated(Signature, {"meaning": step.action, "name": step.person, "time": step.time.isoformat()})
        for step in steps
        if step.login
    ]
    names = dict.fromkeys((CHECKER, APPROVER), "") if signatures else {}
    names.update({_ROLE_OF_STEP[step.action]: step.person for step in steps if step.action in _ROLE_OF_STEP})
    return record.with_particulars(**names, signatures=signatures)
