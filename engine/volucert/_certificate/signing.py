"""PAdES signatures with the lab's PKCS#12 key."""

import datetime
import io
import logging
from os import PathLike
from pathlib import Path
from typing import Any

from .._ground.errors import InputError
from .._ground.files import MEGABYTE, read_bytes
from .._ground.messages import Message, say

WRONG_PASSWORD = say(
    "the password is wrong, or this is not a PKCS#12 file (.p12, .pfx) with a key and its certificate"
)


SIGNING_USES = {"digital_signature", "non_repudiation"}


class Signer:
    """A signing key, held in memory. Raises InputError if the file or password is wrong, or it has expired."""

    def __init__(self, path: str | PathLike[str], password: str = "") -> None:
        from cryptography.exceptions import UnsupportedAlgorithm

        self._path = Path(path)
        self._key, self._password = read_bytes(Path(path), MEGABYTE), password.encode() or None
        try:
            signer = self._load()
            self._period = period_of(signer.signing_cert)
        except (ValueError, TypeError, AttributeError, UnsupportedAlgorithm):
            raise InputError(_why_not_loaded(self._key, self._password), file=path) from None
        if not _is_for_signing(signer.signing_cert):
            raise InputError(
                say(
                    "this key is for encryption only; ask its issuer for one that may make digital signatures"
                ),
                file=path,
            )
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

    def sign(self, pdf: bytes, timestamp_url: str = "") -> bytes:
        """The PDF with a signature, dated by the authority at this address if there is one."""
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers

        from .timestamps import Authority

        self._check_period()  # a workbench may hold its key for months
        about = signers.PdfSignatureMetadata(field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES)
        signed: bytes = signers.sign_pdf(
            IncrementalPdfFileWriter(io.BytesIO(pdf)),
            about,
            signer=self._load(),
            timestamper=Authority(timestamp_url) if timestamp_url else None,
        ).getvalue()
        return signed


def _why_not_loaded(key: bytes, password: bytes | None) -> Message:
    """pyHanko gives no reason, so the library under it is asked."""
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.serialization import pkcs12

    try:
        pkcs12.load_pkcs12(key, password)
    except UnsupportedAlgorithm:
        return say(
            "this key is of a kind that cannot be used here, such as SM2; ask its issuer for an RSA or ECDSA key"
        )
    except (ValueError, TypeError):
        pass
    return WRONG_PASSWORD


def _is_for_signing(certificate: Any) -> bool:
    usage = certificate.key_usage_value
    return usage is None or bool(usage.native & SIGNING_USES)


def period_of(certificate: Any) -> tuple[datetime.datetime, datetime.datetime]:
    return certificate.not_valid_before, certificate.not_valid_after


def is_signed(pdf: bytes) -> bool:
    """Whether it claims to be."""
    return b"/ByteRange" in pdf
