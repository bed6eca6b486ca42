"""The checks of a certificate's PDF, in order."""

from collections.abc import Iterator
from typing import Any

from ..._evaluation import term_labels
from ..._ground.errors import InputError, excerpt
from ..._ground.messages import Message, say
from ..embedded import Contents, read_contents
from ..signing import check_signatures, is_signed
from . import format_1, format_2
from .as_issued import recomputed
from .page_integrity import has_signature_field, page_faults
from .provenance import check_provenance
from .reassessment import reassess
from .report import Evidence
from .stated_result import differences


def verify_pdf(pdf: bytes, roots: list[Any], *, registered: bool) -> Evidence:
    """`roots` vouch for signers. `registered` says that the caller goes on to ask the register."""
    evidence = Evidence()
    try:
        contents = read_contents(pdf)
        _check_consistency(evidence, contents)
        _apply_todays_rules(evidence, contents)
        signed = is_signed(pdf) or has_signature_field(contents)
    except InputError as error:
        for problem in error.problems[:5]:
            reason = [*filter(None, (problem.file, problem.field)), problem.message]
            evidence.problems.append(say("Cannot be recomputed: {reason}.", reason=reason))
        return evidence
    if signed:
        _check_signatures(evidence, pdf, roots)
    elif roots:
        evidence.problems.append(say("The file is not signed."))
    evidence.not_established += _beyond_the_file(trusted=bool(roots), registered=registered)
    return evidence


def _check_consistency(evidence: Evidence, contents: Contents) -> None:
    if contents.format == 1:
        old = format_1.recompute(contents)
        standard, data = old.standard, old.data
        misprints = format_1.misprints(contents, old)
        evidence.not_established += old.taken_as_stated
    else:
        result = recomputed(contents)
        standard, data = result.standard, result.to_dict()
        misprints = format_2.misprints(contents, result)
    evidence.number = contents.record.certificate.number
    evidence.weigh(
        differences(contents.json("result.json"), data),
        say(
            "The embedded result follows from the embedded readings and standard: {verdict}.",
            verdict=term_labels.VERDICTS[data["verdict"]],
        ),
    )
    _check_pages(evidence, contents, misprints)
    check_provenance(evidence, standard, contents.format)


def _check_pages(evidence: Evidence, contents: Contents, misprints: Iterator[Message]) -> None:
    if contents.json("document.json").get("kind") == "certificate":
        evidence.weigh(
            misprints,
            say(
                "The number, the names, the tables of results and the verdict on the pages are the recomputed ones."
            ),
        )
    else:
        evidence.problems.append(say("This is a draft or a raw record, not a certificate."))
    if any(contents.wordings.values()):
        evidence.not_established.append(
            say("That the lab's own words for the verdict mean what they should.")
        )
    if contents.record.certificate.specimen:
        evidence.not_established.append(say("That any instrument was calibrated: this is a specimen."))
    evidence.weigh(
        page_faults(contents), say("Each page's text and the embedded files match the digest made with them.")
    )


def _apply_todays_rules(evidence: Evidence, contents: Contents) -> None:
    # A file that contradicts itself has no verdict to reassess.
    today = None if evidence.problems else reassess(contents)
    if today is None:
        return
    evidence.corrections += [*today.reasons, *today.asides]
    if today.too_kind:
        evidence.problems.append(
            say(
                "The file is as it was made, but its verdict, “{issued}”, was too kind. Ask the laboratory for a replacement.",
                issued=term_labels.VERDICTS[today.issued_verdict],
            )
        )
    elif not today.reasons:
        evidence.established.append(say("Today's rules give the same verdict and the same volumes."))


def _check_signatures(evidence: Evidence, pdf: bytes, roots: list[Any]) -> None:
    signers, faults = check_signatures(pdf, roots)
    if not signers and not faults:
        evidence.problems += [say("The file is not signed.")] if roots else []
        return
    names = [excerpt(name) for name in signers]
    evidence.weigh(faults, say("Signed by {name}; nothing was changed or added after signing.", name=names))
    if faults:
        return
    if roots:
        evidence.established.append(say("The given certificates vouch for the signer."))
    evidence.not_established.append(
        say("The time of signing, and whether the key was revoked: neither can be checked offline.")
    )


def _beyond_the_file(*, trusted: bool, registered: bool) -> Iterator[Message]:
    if not trusted and not registered:
        yield say(
            "Authenticity: this shows consistency only, and anyone can make a consistent certificate. Check it against the lab's register (--register) or the signer's certificate (--trust)."
        )
        yield say(
            "The look of the pages: only their text was read, and an image or a font can show something else. Only the register or a signature vouches for the look, and for the embedded DCC."
        )
    if not registered:
        yield say("Whether the certificate has since been replaced: only the register knows.")
    yield say("That the readings are what the balance showed.")
