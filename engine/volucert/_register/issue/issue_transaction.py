"""Number, render and store certificates in one transaction."""

import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ..._certificate.document import Document
from ..._certificate.rendering.pango import load_weasyprint
from ..._certificate.requirements import check_issuable
from ..._evaluation import evaluate
from ..._ground.errors import InputError, located
from ..._ground.messages import english
from ..._presentation.issued.certificate_entry import Event
from ..._record import located_in
from ..lookup.stored import Issued, stored_certificate
from ..lookup.trail import add_event, now
from ..storage.checked_rows import rows_where
from ..storage.database import opened
from ..storage.rows import Documents, Row, described, fingerprint, points, store
from ..storage.verdict_wording import wording_of
from . import issue_remarks
from .numbering import NewNumber, Numbering, original_of
from .request import IssueRequest

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Handover:
    """A certificate, with the files for its destination where they have been made already."""

    issued: Issued
    files: Mapping[Path, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class _Rehearsed:
    request: IssueRequest
    fingerprint: str
    verdict: str
    points: str


@dataclass(frozen=True)
class _Rendered:
    row: Row
    documents: Documents
    handover: Handover


def issue(path: Path, requests: Sequence[IssueRequest], mapper: Mapper = map) -> list[Handover | InputError]:
    """An outcome per request.

    Numbers are taken only by certificates that were stored, so a failure leaves no gap.
    """
    outcomes: dict[int, Handover | InputError] = {}
    waiting: dict[int, _Rehearsed] = {}
    for index, found in enumerate(mapper(_rehearse, requests)):
        if isinstance(found, InputError):
            outcomes[index] = found
        else:
            waiting[index] = replace(found, request=requests[index])
    while waiting:
        with opened(path, write=True) as database:
            outcomes.update(_issue_round(database, waiting, mapper, path))
        waiting = {index: one for index, one in waiting.items() if index not in outcomes}
    return [outcomes[index] for index in range(len(requests))]


def _rehearse(request: IssueRequest) -> _Rehearsed | InputError:
    """Find most faults, and load the libraries, before the register is locked."""
    try:
        load_weasyprint()
        result = evaluate(request.numbered("0").record, request.standard)
        with located_in(result.record):
            check_issuable(result)
        Document(result, request.lang or "en", form=request.form).html  # noqa: B018
    except InputError as error:
        return error
    return _Rehearsed(request, fingerprint(request.record), result.verdict, points(result.to_dict()))


def _issue_round(
    database: sqlite3.Connection, waiting: dict[int, _Rehearsed], mapper: Mapper, path: Path
) -> dict[int, Handover | InputError]:
    """Those that get no outcome here wait for the next round."""
    outcomes, numbered = _give_numbers(database, waiting, path)
    rendered = list(mapper(_render, [request for request, _ in numbered.values()]))
    for (index, (request, number)), made in zip(numbered.items(), rendered, strict=True):
        if isinstance(made, InputError):
            outcomes[index] = made
            break  # those after it are numbered again
        row = {**made.row, **asdict(number), "fingerprint": waiting[index].fingerprint, "lang": request.lang}
        remarks = (
            *made.handover.issued.remarks,
            *issue_remarks.on_new(database, waiting[index].request, row),
        )
        store(database, row, made.documents, request.record.equipment)
        person = request.issued_by or english(request.record.certificate.approved_by)
        add_event(database, Event(request.job, "issued", person, now(), number=number.number))
        outcomes[index] = replace(made.handover, issued=replace(made.handover.issued, remarks=remarks))
    return outcomes


def _give_numbers(
    database: sqlite3.Connection, waiting: dict[int, _Rehearsed], path: Path
) -> tuple[dict[int, Handover | InputError], dict[int, tuple[IssueRequest, NewNumber]]]:
    """The outcomes that need no number, and the numbered requests."""
    settled: dict[int, Handover | InputError] = {}
    numbered = {}
    numbering = Numbering(database)
    claimed: set[str] = set()
    for index, one in waiting.items():
        request = one.request
        claims = {one.fingerprint, request.record.certificate.replaces} - {""}
        if claims & claimed:  # a twin of one in this round
            continue
        try:
            with located(file=path):
                earlier = _issued_before(database, one)
            if earlier:
                settled[index] = Handover(earlier)
                continue
            with located_in(request.record):
                original = original_of(database, request, one.points)
                number = numbering.next(request)
        except InputError as error:
            settled[index] = error
            continue
        claimed |= claims
        lang = request.lang or (original["lang"] if original else "en")
        numbered[index] = replace(request.numbered(number.number), lang=lang), number
    return settled, numbered


def _issued_before(database: sqlite3.Connection, one: _Rehearsed) -> Issued | None:
    row = next(rows_where(database, "fingerprint = ?", (one.fingerprint,)), None)
    if row is None:
        return None
    stored = stored_certificate(database, row)
    return replace(stored, remarks=(*issue_remarks.on_repeat(row, one.verdict), *stored.remarks))


def _render(request: IssueRequest) -> _Rendered | InputError:
    """All that can still be refused: the layout, the signature, the raw record and the files' places."""
    record = request.record
    try:
        result = evaluate(record, request.standard)
        document = Document(result, request.lang or "en", form=request.form)
        pdf = request.signer.sign(document.pdf()) if request.signer else document.pdf()
        issued = Issued(
            record.certificate.number,
            result.verdict,
            True,
            pdf,
            document.dcc,
            remarks=tuple(result.remarks_at_issue),
        )
        files = {}
        if request.destination:
            with located_in(record):
                files = request.destination.files(issued, record.lab)
            request.destination.check(files)
    except InputError as error:
        return error
    documents = Documents(pdf, document.dcc, document.attachments["result.json"].decode())
    row = described(record, documents, document.languages[0].code)
    row["wording"] = wording_of(result, document.languages)
    return _Rendered(row, documents, Handover(issued, files))
