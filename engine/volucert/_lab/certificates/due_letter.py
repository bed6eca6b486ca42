"""One customer's instruments that fall due, as a PDF or a workbook to send."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..._certificate.rendering.plain_document import plain_pdf
from ..._ground.errors import InputError, located
from ..._ground.language import Language, languages
from ..._ground.messages import Message, say
from ..._ground.validation import choose
from ..._presentation.issued.certificate_entry import CertificateEntry, DueList
from ..._presentation.issued.due import due_day
from ..._record.lab import Lab
from ..._record.load import load_lab
from ..lists.list_writing import WorkbookSheet, workbook_of

_HEADINGS = (
    say("Due"), say("Serial no."), say("Asset no."), say("Instrument"), say("Last certificate"), say("Date"), say("Verdict"),
)  # fmt: skip
_SUGGESTED = say(
    "* The certificate states no due date. This one follows from the laboratory's usual interval, and is a suggestion."
)


def due_letter(found: DueList, lab: Lab | Path | None, lang: str, ending: str) -> bytes:
    """`ending` is .pdf or .xlsx."""
    if not found.customer:
        raise InputError(say("a list to send is for one customer; name the customer"), "customer")
    with located("--output"):
        is_pdf = choose(ending, (".pdf", ".xlsx")) == ".pdf"
    for _, entry in found.instruments:
        if entry.fault:
            raise InputError(entry.fault)
    lab = load_lab(lab) if isinstance(lab, Path) else lab or Lab()
    today = datetime.date.today()
    about = [
        (say("Laboratory"), lab.name),
        (say("Customer"), found.customer),
        (say("Address"), found.address),
        (say("Date"), today),
    ]
    content: dict[str, Any] = {
        "title": say("Instruments due by {date}", date=found.by),
        "particulars": [row for row in about if row[1]],
        "headings": _HEADINGS,
        "notes": [_SUGGESTED] if any(entry.due is None for _, entry in found.instruments) else [],
        "paper": lab.paper,
    }
    if not is_pdf:
        return _workbook(found, content, languages(lang, lab.locales_dir)[0])
    rows = [(_marked(due_day(day), entry), *_described(entry)) for day, entry in found.instruments]
    return plain_pdf("office/due.html", lang, lab, {**content, "rows": rows}, today, spell_out=True)


def _marked(day: object, entry: CertificateEntry) -> object:
    return day if entry.due else Message("{day} *", {"day": day})


def _described(entry: CertificateEntry) -> tuple[object, ...]:
    instrument = " ".join(filter(None, (entry.maker, entry.model, entry.nominal)))
    verdict: object = entry.verdict_label if entry.makes_decision else "–"
    if entry.qualifications:
        verdict = say("{title} ({details})", title=verdict, details=say("see certificate"))
    return entry.serial, entry.asset, instrument, entry.number, entry.date.isoformat(), verdict


def _workbook(found: DueList, content: Mapping[str, Any], t: Language) -> bytes:
    preface = [[t(content["title"])], *([t(label), t(value)] for label, value in content["particulars"])]
    preface += [[t(note)] for note in content["notes"]]
    rows = [[day, *map(t, _described(entry)), "" if entry.due else "*"] for day, entry in found.instruments]
    return workbook_of([WorkbookSheet(t(say("Due")), list(map(t, _HEADINGS)), rows, preface)])
