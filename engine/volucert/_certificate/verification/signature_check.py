"""Check the signatures of a PDF, and their timestamps. Nothing here goes to the network."""

import datetime
import io
import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError, excerpt
from ..._ground.files import MEGABYTE, read_bytes
from ..._ground.messages import Message, say
from ..signing import SIGNING_USES, period_of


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


@dataclass
class Signatures:
    """`dated` says which authority gave which time. `is_dating_trusted` is whether the given certificates vouch for it."""

    signers: list[str] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)
    dated: list[Message] = field(default_factory=list)
    is_dating_trusted: bool = False


def check_signatures(pdf: bytes, roots: list[Any]) -> Signatures:
    from pyhanko.pdf_utils.reader import PdfFileReader

    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).addHandler(logging.NullHandler())
    found = Signatures()
    try:
        for signature in PdfFileReader(io.BytesIO(pdf)).embedded_signatures:
            found.signers.append(signature.signer_cert.subject.human_friendly)
            _check(signature, roots, found)
    except Exception:  # a damaged file can fail anywhere in the parser
        found.faults.append(say("The signature cannot be read; the file is damaged."))
    return found


def _check(signature: Any, roots: list[Any], found: Signatures) -> None:
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    # At the time of signing: a certificate is checked for years after its key has expired.
    moment = (
        _stamped_time(signature) or signature.self_reported_timestamp or datetime.datetime.now(datetime.UTC)
    )
    certificate = signature.signer_cert
    usage = SIGNING_USES if certificate.key_usage_value is not None else set()
    status = validate_pdf_signature(
        signature,
        ValidationContext(trust_roots=roots, allow_fetching=False, moment=moment),
        key_usage_settings=KeyUsageConstraints(key_usage=usage, match_all_key_usages=False),
        skip_diff=True,
    )
    if fault := _fault(status, certificate, moment, has_roots=bool(roots)):
        found.faults.append(fault)
    elif stamp := status.timestamp_validity:
        authority = excerpt(stamp.signing_cert.subject.human_friendly)
        time = f"{moment:%Y-%m-%d %H:%M} UTC"
        found.dated.append(
            say("The timestamp of {name} dates the signature to {time}.", name=authority, time=time)
        )
        found.is_dating_trusted = bool(roots) and stamp.trust_problem_indic is None


def _stamped_time(signature: Any) -> datetime.datetime | None:
    from pyhanko.sign.validation.generic_cms import extract_tst_data_iter

    token = next(extract_tst_data_iter(signature.signer_info, signed=False), None)
    return token["encap_content_info"]["content"].parsed["gen_time"].native if token is not None else None


def _fault(status: Any, certificate: Any, moment: datetime.datetime, *, has_roots: bool) -> Message | None:
    from pyhanko.sign.validation import SignatureCoverageLevel

    stamp = status.timestamp_validity
    name = excerpt(certificate.subject.human_friendly)
    first, last = period_of(certificate)
    if not (status.intact and status.valid):
        return say("The signature does not match the file: it was changed after signing.")
    if status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
        return say("Something was added to the file after it was signed.")
    if stamp and not (stamp.intact and stamp.valid):
        return say("The timestamp does not belong to this signature.")
    if not first <= moment <= last:
        return say(
            "The key of {name} had expired, or was not valid yet, when it signed on {day}: its certificate runs from {first} to {last}.",
            name=name,
            day=moment.date().isoformat(),
            first=first.date().isoformat(),
            last=last.date().isoformat(),
        )
    if has_roots and status.trust_problem_indic is not None:
        return say(
            "The signer, {name}, is not confirmed by the trusted certificates that you gave.", name=name
        )
    return None
