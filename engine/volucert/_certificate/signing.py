"""PAdES signatures with the lab's PKCS#12 key. Nothing here goes to the network."""

import io
import logging
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._files import MEGABYTE, read_bytes
from .._messages import Message, say


class Signer:
    """A signing key, held in memory. Raises InputError if the file or the password is wrong."""

    def __init__(self, path: str | PathLike[str], password: str = "") -> None:
        self._key, self._password = read_bytes(Path(path), MEGABYTE), password.encode() or None
        try:
            self._load()
        except (ValueError, TypeError, AttributeError):
            raise InputError(
                say(
                    "the password is wrong, or this is not a PKCS#12 file (.p12, .pfx) with a key and its certificate"
                ),
                file=path,
            ) from None

    def _load(self) -> Any:
        from pyhanko.sign import signers

        logging.getLogger("pyhanko").addHandler(logging.NullHandler())
        return signers.SimpleSigner.load_pkcs12_data(self._key, other_certs=[], passphrase=self._password)

    def _sign(self, pdf: bytes) -> bytes:
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers

        about = signers.PdfSignatureMetadata(field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES)
        signed: bytes = signers.sign_pdf(
            IncrementalPdfFileWriter(io.BytesIO(pdf)), about, signer=self._load()
        ).getvalue()
        return signed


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
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).addHandler(logging.NullHandler())
    signers, faults = [], []
    usage = KeyUsageConstraints(
        key_usage={"digital_signature", "non_repudiation"}, match_all_key_usages=False
    )
    try:
        for signature in PdfFileReader(io.BytesIO(pdf)).embedded_signatures:
            # At the time of signing: a certificate is checked for years after its key has expired.
            context = ValidationContext(
                trust_roots=roots, allow_fetching=False, moment=signature.self_reported_timestamp
            )
            stated = signature.signer_cert.key_usage_value is not None
            status = validate_pdf_signature(
                signature,
                context,
                key_usage_settings=usage if stated else KeyUsageConstraints(key_usage=set()),
                skip_diff=True,
            )
            signers.append(name := status.signing_cert.subject.human_friendly)
            if not (status.intact and status.valid):
                faults.append(say("The signature does not match the file: it was changed after signing."))
            elif status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
                faults.append(say("Something was added to the file after it was signed."))
            elif roots and status.trust_problem_indic is not None:
                faults.append(
                    say("The signer, {name}, is not one that the given certificates vouch for.", name=name)
                )
    except Exception:  # a damaged file can fail anywhere in the parser
        faults.append(say("The signature cannot be read; the file is damaged."))
    return signers, faults
