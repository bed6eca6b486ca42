"""Whether a certificate may carry the lab's accreditation mark and statement. It is one decision for all of it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._ground.messages import Message, say
from ..budget.capability import capability
from ..calibration import Calibration
from ..judge import JudgedSeries
from ..result_types import DocumentWording, Notice
from .sentences import some_of
from .series_results import setting_label

_ADD_LINES = say("List your scope on the Laboratory page, or under [[cmc]] in the lab file.")


@dataclass(frozen=True)
class Accreditation:
    """`accredited` is None where the lab has no accreditation."""

    accredited: bool | None
    notice: Notice | None = None


def accreditation(
    calibration: Calibration, document: DocumentWording, series: Sequence[JudgedSeries]
) -> Accreditation:
    lab = calibration.record.lab
    if not lab.has_accreditation:
        return Accreditation(None)
    if document.activity != "calibration":
        return _left_off(say("this document is not a calibration certificate"))
    if not series:
        return _left_off(say("nothing was measured"))
    if not lab.cmc and lab.strict:
        return _left_off(say("the lab file has no scope of accreditation"), _ADD_LINES)
    if not lab.cmc:
        unchecked = say(
            "The accreditation mark and statement are printed, but the lab file has no scope of accreditation to check this calibration against."
        )
        return Accreditation(
            True, Notice("scope_not_stated", unchecked, _ADD_LINES, on_certificate=False, at_issue=True)
        )
    outside = {
        one.point.setting: one.point for one in series if capability(calibration, one.measurement) is None
    }
    if outside:
        settings = some_of([setting_label(calibration, point) for point in outside.values()])
        remedy = say("If they are in your scope, check the kind, sizes, standard and dates of its lines.")
        return _left_off(
            say("the scope of accreditation does not cover {settings}", settings=settings), remedy
        )
    return Accreditation(True)


def _left_off(reason: Message, remedy: Message | None = None) -> Accreditation:
    message = say("The accreditation mark and statement are left off, because {reason}.", reason=reason)
    return Accreditation(
        False, Notice("not_accredited", message, remedy, on_certificate=False, at_issue=True)
    )
