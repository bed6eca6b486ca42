"""Number, render and store certificates.

Rendering is slow, so it holds no lock of the database. Issuers take turns by a lock of their own, and the
transaction that stores a certificate checks its number once more.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ...._certificate.document import Document
from ...._certificate.rendering.pango import load_weasyprint
from ...._certificate.requirements import check_issuable
from ...._evaluation import evaluate
from ...._ground.addresses import DatabaseAddress
from ...._ground.errors import InputError, located
from ...._ground.messages import say
from ...._presentation.issued.certificate_entry import Event
from ...._record import located_in
from ...database.backends import turn_to_issue
from ...database.chain import Change, Entry, computer_user, now
from ...database.database import opened
from ...database.tables import Row
from ...database.transaction import Transaction
from ...equipment.service_periods import check_was_in_service, doubts_about_service
from ...reviews.trail import add_event
from ...settings.file_versions import keep_files_used
from ..lookup.stored import Issued, stored_certificate
from ..storage.checked_rows import rows_where
from ..storage.rows import Documents, described, fingerprint, points, store
from ..storage.verdict_wording import wording_of
from ..tables import certificates
from . import issue_remarks
from .last_numbers import LastNumber, last_sequence, note_last_numbers, why_stopped
from .numbering import NewNumber, Numbering, original_of
from .own_revisions import check_revision, note_revision, revision_key
from .request import IssueRequest

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
# Called in the transaction that stores a certificate, with its number. If it raises, nothing is stored.
WhenStored = Callable[[Transaction, str], None]


@dataclass(frozen=True)
class Handover:
    """A certificate, with the files for its destination where they have been made already."""

    issued: Issued
    files: Mapping[Path, bytes] = field(default_factory=dict)


class _Findings(NamedTuple):
    """All that comes back from a worker's rehearsal. Reading a whole request back would hold up the server."""

    fingerprint: str
    verdict: str
    points: str
    used_equipment: tuple[str, ...]


@dataclass(frozen=True)
class _Rehearsed:
    request: IssueRequest
    fingerprint: str
    verdict: str
    points: str
    used_equipment: tuple[str, ...]


@dataclass(frozen=True)
class _Rendered:
    row: Row
    documents: Documents
    handover: Handover


def issue(
    path: DatabaseAddress,
    requests: Sequence[IssueRequest],
    mapper: Mapper = map,
    when_stored: WhenStored | None = None,
) -> list[Handover | InputError]:
    """An outcome per request.

    Numbers are taken only by certificates that were stored, so a failure leaves no gap.
    """
    outcomes: dict[int, Handover | InputError] = {}
    waiting: dict[int, _Rehearsed] = {}
    for index, found in enumerate(mapper(_rehearse, requests)):
        if isinstance(found, InputError):
            outcomes[index] = found
        else:
            waiting[index] = _Rehearsed(requests[index], *found)
    while waiting:
        with _turn_to_issue(path):
            outcomes.update(_issue_round(path, waiting, mapper, when_stored))
        waiting = {index: one for index, one in waiting.items() if index not in outcomes}
    return [outcomes[index] for index in range(len(requests))]


def _rehearse(request: IssueRequest) -> _Findings | InputError:
    """Find most faults, and load the libraries, before it is this issuer's turn."""
    try:
        load_weasyprint()
        result = evaluate(request.numbered("0").record, request.standard)
        with located_in(result.record):
            check_issuable(result)
        Document(result, request.lang or "en", form=request.form).html  # noqa: B018
    except InputError as error:
        return error
    return _Findings(
        fingerprint(request.record), result.verdict, points(result.to_dict()), result.used_equipment
    )


@contextmanager
def _turn_to_issue(path: DatabaseAddress) -> Iterator[None]:
    with opened(path, write=True):
        pass  # makes the register, or says why it cannot be written
    with turn_to_issue(path):
        yield


def _issue_round(
    path: DatabaseAddress, waiting: dict[int, _Rehearsed], mapper: Mapper, when_stored: WhenStored | None
) -> dict[int, Handover | InputError]:
    """Those that get no outcome here wait for the next round."""
    with opened(path) as database:
        outcomes, numbered = _give_numbers(database, waiting, path)
    if not numbered:
        return outcomes
    rendered = list(mapper(_render, [request for request, _ in numbered.values()]))
    given = {}
    with opened(path, write=True) as database:
        for (index, (request, number)), made in zip(numbered.items(), rendered, strict=True):
            if isinstance(made, InputError):
                outcomes[index] = made
                break  # those after it are numbered again
            if last_sequence(database, number.run) != number.sequence - 1:
                break  # an issuer that the lock did not reach has taken the number
            if when_stored:
                when_stored(database, number.number)
            outcomes[index] = _store(database, path, waiting[index], request, number, made)
            given[number.run] = LastNumber(sequence=number.sequence, number=number.number)
    # The certificates are stored whatever happens here, and the next issue writes the file again.
    with suppress(InputError), opened(path, write=True) as database:
        note_last_numbers(database, path, given)
    return outcomes


def _store(
    database: Transaction,
    path: DatabaseAddress,
    one: _Rehearsed,
    request: IssueRequest,
    number: NewNumber,
    made: _Rendered,
) -> Handover:
    row = {**made.row, **asdict(number), "fingerprint": one.fingerprint, "lang": request.lang}
    remarks = (*made.handover.issued.remarks, *issue_remarks.on_new(database, one.request, row))
    remarks += tuple(doubts_about_service(path, request.record, one.used_equipment))
    person = request.issued_by or computer_user()
    keep_files_used(database, path, request.record.lab)
    note_revision(database, request.standard, number.number)
    store(database, row, made.documents, request.record.equipment)
    add_event(database, Event(request.job, "issued", person, now(), number=number.number))
    change = Change("number", row["replaces"] or "", number.number, say("Certificate no."))
    database.record(Entry("issued", "certificate", number.number, person, [change], row["reason"] or ""))
    return replace(made.handover, issued=replace(made.handover.issued, remarks=remarks))


def _give_numbers(
    database: Transaction, waiting: dict[int, _Rehearsed], path: DatabaseAddress
) -> tuple[dict[int, Handover | InputError], dict[int, tuple[IssueRequest, NewNumber]]]:
    """The outcomes that need no number, and the numbered requests."""
    settled: dict[int, Handover | InputError] = {}
    numbered = {}
    numbering = Numbering(database)
    stop = why_stopped(database, path)
    claimed: set[str] = set()
    contents: dict[str, str] = {}
    for index, one in waiting.items():
        request = one.request
        claims = {one.fingerprint, request.record.certificate.replaces} - {""}
        if claims & claimed:  # a twin of one in this round
            continue
        standard = request.standard
        if contents.setdefault(revision_key(standard), standard.own_content) != standard.own_content:
            continue  # it is held against the other once that is stored
        try:
            with located(file=path):
                earlier = _issued_before(database, one)
            if earlier:
                settled[index] = Handover(earlier)
                continue
            if stop:
                raise InputError(stop, file=path)
            with located_in(request.record):
                check_revision(database, request.standard)
                check_was_in_service(path, request.record, one.verdict, one.used_equipment)
                original = original_of(database, request, one.points)
                number = numbering.next(request)
        except InputError as error:
            settled[index] = error
            continue
        claimed |= claims
        lang = request.lang or (original["lang"] if original else "en")
        numbered[index] = replace(request.numbered(number.number), lang=lang), number
    return settled, numbered


def _issued_before(database: Transaction, one: _Rehearsed) -> Issued | None:
    row = next(iter(rows_where(database, certificates.c.fingerprint == one.fingerprint)), None)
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
        pdf = (
            request.signer.sign(document.pdf(), record.lab.timestamp_url)
            if request.signer
            else document.pdf()
        )
        issued = Issued(
            record.certificate.number,
            result.verdict,
            True,
            pdf,
            document.dcc,
            remarks=(*result.remarks_at_issue, *document.untranslated()),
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
