"""PAdES signatures with the lab's PKCS#12 key. Nothing here goes to the network."""

import datetime
import io
import logging
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from .._ground.errors import InputError, excerpt
from .._ground.files import MEGABYTE, read_bytes
from .._ground.messages import Message, say

WRONG_PASSWORD = say(
    "the password is wrong, or this is not a PKCS#12 file (.p12, .pfx) with a key and its certificate"
)


class Signer:
    """A signing key, held in memory. Raises InputError if the file or password is wrong, or it has expired."""

    def __init__(self, path: str | PathLike[str], password: str = "") -> None:
        self._path = Path(path)
        self._key, self._password = read_bytes(Path(path), MEGABYTE), password.encode() or None
        try:
            self._period = _period(self._load().signing_cert)
        except (ValueError, TypeError, AttributeError):
            raise InputError(WRONG_PASSWORD, file=path) from None
        self._check_period()

    def _check_period(self) -> None:
        first, last = self._period
        if not first <= datetime.datetime.now(datetime.UTC) <= last:
            raise InputError(
                say(
                    "this key has expired or is not valid yet: its certificate runs from {first} to {last}; renew it, or correct the computer's clock",
                    first=first.date().isoformat(),
                    last=last.date().isoformat(),
                ),
                file=self._path,
            )

    def _load(self) -> Any:
        from pyhanko.sign import signers

        logging.getLogger("pyhanko").addHandler(logging.NullHandler())
        return signers.SimpleSigner.load_pkcs12_data(self._key, other_certs=[], passphrase=self._password)

    def sign(self, pdf: bytes) -> bytes:
        """The PDF with a signature."""
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers

        self._check_period()  # a workbench may hold its key for months
        about = signers.PdfSignatureMetadata(field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES)
        signed: bytes = signers.sign_pdf(
            IncrementalPdfFileWriter(io.BytesIO(pdf)), about, signer=self._load()
        ).getvalue()
        return signed


def _period(certificate: Any) -> tuple[datetime.datetime, datetime.datetime]:
    return certificate.not_valid_before, certificate.not_valid_after


def is_signed(pdf: bytes) -> bool:
    """Whether it claims to be."""
    return b"/ByteRange" in pdf


def trust_roots(paths: Sequence[str | PathLike[str]]) -> list[Any]:
    from pyhanko.keys import load_certs_from_pemder_data

    roots = []
    for path in paths:
        data = read_bytes(Path(path), MEGABYTE)
        try:
            roots += [certificate for certificate in load_certs_from_pemder_data(data) if certificate.subject]
        except (ValueError, TypeError, KeyError):
            roots = []
        if not roots:
            raise InputError(say("expected an X.509 certificate, as PEM or DER"), file=path)
    return roots


def check_signatures(pdf: bytes, roots: list[Any]) -> tuple[list[str], list[Message]]:
    """The signers' names, and what is wrong."""
    from pyhanko.pdf_utils.reader import PdfFileReader

    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).addHandler(logging.NullHandler())
    signers, faults = [], []
    try:
        for signature in PdfFileReader(io.BytesIO(pdf)).embedded_signatures:
            signers.append(signature.signer_cert.subject.human_friendly)
            if fault := _signature_fault(signature, roots):
                faults.append(fault)
    except Exception:  # a damaged file can fail anywhere in the parser
        faults.append(say("The signature cannot be read; the file is damaged."))
    return signers, faults


def _signature_fault(signature: Any, roots: list[Any]) -> Message | None:
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    # At the time of signing: a certificate is checked for years after its key has expired.
    moment = signature.self_reported_timestamp or datetime.datetime.now(datetime.UTC)
    certificate = signature.signer_cert
    usage = {"digital_signature", "non_repudiation"} if certificate.key_usage_value is not None else set()
    status = validate_pdf_signature(
        signature,
        ValidationContext(trust_roots=roots, allow_fetching=False, moment=moment),
        key_usage_settings=KeyUsageConstraints(key_usage=usage, match_all_key_usages=False),
        skip_diff=True,
    )
    name = excerpt(certificate.subject.human_friendly)
    first, last = _period(certificate)
    if not (status.intact and status.valid):
        return say("The signature does not match the file: it was changed after signing.")
    if status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
        return say("Something was added to the file after it was signed.")
    if not first <= moment <= last:
        return say(
            "The key of {name} had expired, or was not valid yet, when it signed on {day}: its certificate runs from {first} to {last}.",
            name=name,
            day=moment.date().isoformat(),
            first=first.date().isoformat(),
            last=last.date().isoformat(),
        )
    if roots and status.trust_problem_indic is not None:
        return say("The signer, {name}, is not one that the given certificates vouch for.", name=name)
    return None
