"""Issue many records, and write issued certificates to a folder."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from ..._certificate.requirements import issuing_problems
from ..._certificate.signing import WRONG_PASSWORD, Signer
from ..._ground.errors import InputError, Problem, gathered
from ..._ground.files import FilePath
from ..._ground.messages import Message, say
from ..._lab.certificates.issue.destination import Destination, stored_raw_record
from ..._lab.certificates.issue.direct_issue import as_issued_by, issuer_of
from ..._lab.certificates.issue.issue_transaction import Handover, issue
from ..._lab.certificates.issue.request import IssueRequest, amended
from ..._lab.certificates.lookups import certificate_entry
from ..._lab.certificates.register import Register
from ..._record import Record, load_lab, load_record
from ..evaluating.many_records import Outcome, run
from ..evaluating.one_record import under_standard
from .printing import Certified

__all__ = [
    "WRONG_PASSWORD",
    "Exported",
    "export",
    "issue_many",
    "issuing_problems",
    "signing_keys",
    "stored_raw_record",
]

_WAVE = 32  # certificates per transaction of the register


@dataclass(frozen=True)
class Exported:
    files: tuple[Path, ...]
    remarks: tuple[Message, ...]


def issue_many(
    paths: Iterable[FilePath],
    register: Register,
    out_dir: FilePath,
    *,
    lang: str | None = None,
    standards_dirs: Sequence[FilePath] = (),
    raw: bool = False,
    signer: Signer | None = None,
    amends: str | None = None,
    reason: str | None = None,
    form: str | None = None,
    overwrite: bool = False,
    executor: Executor | None = None,
    token: str | None = None,
) -> Iterator[Outcome]:
    """Issue each record, numbered in order, and write NUMBER.pdf and its DCC.

    Running it again issues nothing twice.
    """
    destination = Destination(Path(out_dir), raw, overwrite)
    remaining = map(Path, paths)
    while wave := list(itertools.islice(remaining, _WAVE if executor else 1)):
        issuer = issuer_of(register.path, token)
        requests: dict[int, IssueRequest] = {}
        found: dict[int, Handover | InputError] = {}
        for index, path in enumerate(wave):
            try:
                record = amended(load_record(path), amends, reason)
                record, standard = under_standard(record, None, standards_dirs)
                requests[index] = as_issued_by(
                    issuer, IssueRequest(record, standard, lang, signer, form, destination)
                )
            except InputError as error:
                found[index] = error
        outcomes = issue(
            register.path, list(requests.values()), lambda work, items: run(work, items, executor)
        )
        found.update(zip(requests, outcomes, strict=True))
        for index, path in enumerate(wave):
            outcome = found[index]
            if isinstance(outcome, InputError):
                yield Outcome(path, outcome)
            else:
                yield _hand_over(path, outcome, requests[index].record, destination, register)


def _hand_over(
    path: Path, handover: Handover, record: Record, destination: Destination, register: Register
) -> Outcome:
    issued = handover.issued
    try:
        files = destination.write(handover.files or destination.files(issued, record.lab))
    except InputError as error:
        safe = say(
            "the certificate was issued as {number}, and is stored in the register; correct the fault, and run the command again to get its files",
            number=issued.number,
        )
        return Outcome(path, gathered([*error.problems, Problem(safe, file=str(path))]), number=issued.number)
    entry = certificate_entry(register, issued.number)
    return Certified(
        path,
        verdict=issued.verdict,
        verdict_word=entry.verdict_label if entry.makes_decision else None,
        number=issued.number,
        files=files,
        new=issued.new,
        remarks=(*record.remarks, *issued.remarks),
    )


def export(
    register: Register,
    number: str,
    out_dir: FilePath,
    *,
    raw: bool = False,
    overwrite: bool = False,
    lab_file: FilePath | None = None,
) -> Exported:
    """Write a stored certificate again. The lab file lends its fonts to the raw record."""
    issued = register.get(number)
    destination = Destination(Path(out_dir), raw, overwrite)
    files = destination.files(issued, load_lab(Path(lab_file)) if lab_file else None)
    destination.check(files)
    return Exported(destination.write(files), issued.remarks)


def signing_keys(paths: Sequence[Path]) -> set[Path | None]:
    """The keys that these records' labs name."""
    keys = set()
    for path in paths:
        try:
            keys.add(load_record(path).lab.signing_key)
        except InputError:
            if len(paths) == 1:  # in a batch it is reported in its turn
                raise
    return keys
