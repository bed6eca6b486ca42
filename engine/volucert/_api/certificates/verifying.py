"""Check one certificate, or all of a register's."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..._certificate.embedded import read_contents
from ..._certificate.verification import Evidence, Verification, dcc_number, looks_like_xml, verify_pdf
from ..._certificate.verification.signature_check import trust_roots
from ..._ground.errors import InputError
from ..._ground.files import MEGABYTE, read_bytes
from ..._ground.messages import Message, say
from ..._lab.certificates.lookup.recall import Recall, recalls, standards_used
from ..._lab.certificates.lookup.stored import row_holding, vouch
from ..._lab.certificates.register import Register
from ..._lab.certificates.storage.true_row import whole_pdf
from ..._lab.database.database import is_there, opened
from ..._record.load import load_lab
from ..._standard import Catalogue

__all__ = ["Recall", "recheck", "verify"]

_FILE_LIMIT = 50 * MEGABYTE


def verify(
    pdf: bytes | str | PathLike[str],
    *,
    register: Register | None = None,
    trust: Sequence[str | PathLike[str]] = (),
) -> Verification:
    """Recompute a certificate; and check it against the register, and its signature against the
    certificates in `trust`.

    A DCC holds no record, so it is checked through its PDF: the register's, or the one beside the file.
    """
    path = None if isinstance(pdf, bytes) else Path(pdf)
    content = pdf if isinstance(pdf, bytes) else read_bytes(Path(pdf), _FILE_LIMIT)
    roots = trust_roots(trust) if trust else []
    if not looks_like_xml(content):
        evidence = verify_pdf(content, roots, registered=register is not None)
    elif register:
        evidence = _through_register(content, register, roots)
    else:
        evidence = _through_neighbour(content, path, roots)
    if register:
        with opened(register.path) as database:
            vouch(database, content, evidence)
    return evidence.verification()


def recheck(register: Register, *, standards_dirs: Sequence[str | PathLike[str]] = ()) -> list[Recall]:
    """The valid certificates that today's rules contradict, or that are damaged.

    A lab's own standard is taken as its file is now, if it is in `standards_dirs` or in the folder that the lab file
    beside the register names; otherwise as it was embedded.
    """
    catalogue = _catalogue(register, standards_dirs)
    for name in catalogue.files:  # a fault in a lab's file is not one of its certificates
        catalogue.get(name)
    return list(recalls(register.path, catalogue))


def not_rechecked(register: Register, standards_dirs: Sequence[str | PathLike[str]] = ()) -> list[Message]:
    """A remark, if certificates were issued under own standards whose files `recheck` cannot find."""
    lacking = sorted(standards_used(register.path) - _catalogue(register, standards_dirs).files.keys())
    message = say(
        "These standards were not found, so later changes to them were not checked: {standards}. Name their folder in the lab file, or with --standards-dir.",
        standards=lacking,
    )
    return [message] if lacking else []


def _catalogue(register: Register, standards_dirs: Sequence[str | PathLike[str]]) -> Catalogue:
    lab_file = register.path.parent / "lab.toml"
    own = load_lab(lab_file).standards_dir if lab_file.is_file() else None
    return Catalogue([*standards_dirs, *filter(None, [own])])


def _through_register(dcc: bytes, register: Register, roots: list[Any]) -> Evidence:
    with opened(register.path) as database:
        row = row_holding(database, dcc)
        pdf = whole_pdf(database, row) if row else None
    if pdf is None:
        return Evidence(dcc_number(dcc))
    return _through_pdf(dcc, pdf, roots, registered=True)


def _through_neighbour(dcc: bytes, path: Path | None, roots: list[Any]) -> Evidence:
    if path is None or path.suffix.lower() == ".pdf" or not is_there(path.with_suffix(".pdf")):
        raise InputError(
            say(
                "a DCC is checked against the register or against its certificate; name the register, or put the PDF of the same name beside it"
            ),
            file=path or "",
        )
    return _through_pdf(dcc, read_bytes(path.with_suffix(".pdf"), _FILE_LIMIT), roots, registered=False)


def _through_pdf(dcc: bytes, pdf: bytes, roots: list[Any], *, registered: bool) -> Evidence:
    evidence = verify_pdf(pdf, roots, registered=registered)
    try:
        embedded = read_contents(pdf).files.get("dcc.xml")
    except InputError:
        embedded = None  # the evidence says why
    if embedded == dcc:
        evidence.established.insert(0, say("This DCC is the one that the certificate's PDF embeds."))
    else:
        evidence.answer_origin(False)
        evidence.problems.insert(
            0, say("This DCC is not, byte for byte, the one that the certificate's PDF embeds.")
        )
    return evidence
