"""What a label says."""

from ...._certificate.pages.html import html_language
from ...._ground.language import Language
from ...._ground.messages import Message, say
from ...._presentation.issued.certificate_entry import CertificateEntry
from .label_layout import LabelLine, Sticker

_QUALIFIED = "*"


def sticker_of(entry: CertificateEntry, t: Language) -> Sticker:
    """The QR code holds the number by which the instrument is known, so it serves in any field or program."""
    known_by = (
        say("S/N {number}", number=entry.serial)
        if entry.serial
        else say("Asset {number}", number=entry.asset)
    )
    lines = [
        LabelLine(entry.number),
        LabelLine(t(known_by)),
        LabelLine(t(_done_on(entry))),
    ]
    if entry.due and entry.activity != "service":
        lines.append(LabelLine(t(say("Due {date}", date=entry.due.isoformat()))))
    lines += _verdict_lines(entry, t)
    if entry.specimen:
        lines.insert(0, LabelLine(t(say("SPECIMEN")), is_verdict=True))
    return Sticker(entry.number, entry.serial or entry.asset, html_language(t.code), lines)


def _done_on(entry: CertificateEntry) -> Message:
    date = entry.date.isoformat()
    if entry.activity == "verification":
        return say("Verified {date}", date=date)
    if entry.activity == "service":
        return say("Examined {date}", date=date)
    if entry.activity == "check":
        return say("Checked {date}", date=date)
    return say("Calibrated {date}", date=date)


def _verdict_lines(entry: CertificateEntry, t: Language) -> list[LabelLine]:
    """A verdict never stands alone: where it is qualified, it is marked."""
    if entry.activity == "service":
        return [LabelLine(t(say("Do not use")), is_verdict=True)]
    if not entry.makes_decision:
        return [LabelLine(t(say("Results: see certificate")))]
    verdict = t(entry.verdict_label)
    if not entry.qualifications:
        return [LabelLine(verdict, is_verdict=True)]
    see = say("see report") if entry.activity == "check" else say("see certificate")
    return [
        LabelLine(f"{verdict} {_QUALIFIED}", is_verdict=True),
        LabelLine(f"{_QUALIFIED} {t(see)}"),
    ]
