"""Ask the three questions of a certificate's PDF, each by itself."""

import hashlib
from collections.abc import Iterator
from typing import Any

from ..._evaluation import evaluate, term_labels
from ..._evaluation.explain.sentences import some_of
from ..._ground.errors import InputError, excerpt, located
from ..._ground.messages import Message, say
from ..._ground.version import __version__
from ..embedded import Contents, read_contents
from ..signing import is_signed
from ..stated import StatedRevision
from . import format_1, format_2
from .as_issued import embedded_standard
from .differences import differences, differing_figures
from .page_integrity import has_signature_field, page_faults
from .provenance import check_provenance
from .reassessment import Reassessment, reassess
from .report import Evidence
from .signature_check import Signatures, check_signatures


def verify_pdf(pdf: bytes, roots: list[Any], *, registered: bool) -> Evidence:
    """`roots` vouch for signers. `registered` says that the caller goes on to ask the register."""
    evidence = Evidence()
    try:
        contents = read_contents(pdf)
        evidence.number = contents.record.certificate.number
        evidence.answers.pages_agree = _pages_agree(evidence, contents)
        signed = is_signed(pdf) or has_signature_field(contents)
    except InputError as error:
        evidence.problems += _unreadable(error)
        return evidence
    try:
        evidence.answers.engine_agrees = _engine_agrees(evidence, contents)
    except InputError as error:
        evidence.problems += _unreadable(error)
        evidence.answers.engine_agrees = False
    _check_signatures(evidence, check_signatures(pdf, roots) if signed else Signatures(), trusted=bool(roots))
    evidence.not_established += _beyond_the_file(trusted=bool(roots), registered=registered)
    return evidence


def _unreadable(error: InputError) -> Iterator[Message]:
    for problem in error.problems[:5]:
        reason = [*filter(None, (problem.file, problem.field)), problem.message]
        yield say("Cannot be recomputed: {reason}.", reason=reason)


def _pages_agree(evidence: Evidence, contents: Contents) -> bool:
    """With the embedded result and record. No rule of any release is needed for this."""
    if any(contents.wordings.values()):
        evidence.not_established.append(
            say("That the lab's own words for the verdict mean what they should.")
        )
    if contents.record.certificate.specimen:
        evidence.not_established.append(say("That any instrument was calibrated: this is a specimen."))
    printed = evidence.weigh(
        _misprints(contents),
        say(
            "The number, the names, the tables of results and the verdict on the pages are those that the file embeds."
        ),
    )
    whole = evidence.weigh(
        page_faults(contents), say("Each page's text and the embedded files match the digest made with them.")
    )
    return printed and whole


def _misprints(contents: Contents) -> Iterator[Message]:
    if contents.json("document.json").get("kind") != "certificate":
        yield say("This is a draft or a raw record, not a certificate.")
        return
    yield from format_1.misprints(contents) if contents.format == 1 else format_2.misprints(contents)


def _engine_agrees(evidence: Evidence, contents: Contents) -> bool:
    named, embedded = contents.stated.standard, contents.stated_standard
    digest = hashlib.sha256(contents.files["standard.json"]).hexdigest()
    actual = StatedRevision(id=embedded.id, revision=embedded.revision, sha256=digest)
    faults_before = len(evidence.problems)
    check_provenance(evidence, actual, contents.format)
    if named != actual:
        evidence.problems.append(say("The embedded standard is not the one that the embedded result names."))
    today = reassess(contents)
    agrees = _is_reproduced_today(evidence, contents, today) if today else _is_recomputed(evidence, contents)
    return agrees and len(evidence.problems) == faults_before


def _is_recomputed(evidence: Evidence, contents: Contents) -> bool:
    """This version made it, so any difference is a fault of the document."""
    standard = embedded_standard(contents)
    with located(file="record.toml"):
        result = evaluate(contents.record, standard)
    return evidence.weigh(
        differences(contents.json("result.json"), result.to_dict()),
        say(
            "The embedded result follows from the embedded readings and standard: {verdict}.",
            verdict=term_labels.VERDICTS[result.verdict],
        ),
    )


def _is_reproduced_today(evidence: Evidence, contents: Contents, today: Reassessment) -> bool:
    """Another version made it, so a difference is reported. It is a fault only if it favours the instrument."""
    evidence.corrections += [*today.reasons, *today.asides]
    if today.is_more_favourable:
        evidence.problems.append(
            say(
                "The issued verdict, “{issued}”, is more favourable than today's. Ask the laboratory for a replacement.",
                issued=term_labels.VERDICTS[today.issued_verdict],
            )
        )
    if not today.result:
        return False
    if places := differing_figures(contents.json("result.json"), today.result.to_dict()):
        evidence.corrections.append(
            say("These figures were not reproduced: {places}.", places=some_of(places))
        )
    if evidence.corrections:
        evidence.not_established.append(
            say(
                "That the result follows from the readings: Volucert {theirs} made it, and this is {ours}.",
                theirs=contents.version,
                ours=__version__,
            )
        )
        return False
    evidence.established.append(say("Today's rules give the same verdict and the same results."))
    evidence.not_established.append(
        say(
            "The list of checks, the terms of the budget and the probability of conformance: they are not compared with those of another version."
        )
    )
    return True


def _check_signatures(evidence: Evidence, found: Signatures, *, trusted: bool) -> None:
    signers, faults = found.signers, found.faults
    if not signers and not faults:
        if trusted:
            evidence.problems.append(say("The file is not signed."))
            evidence.answer_origin(False)
        return
    names = [excerpt(name) for name in signers]
    if not evidence.weigh(
        faults, say("Signed by {name}; nothing was changed or added after signing.", name=names)
    ):
        evidence.answer_origin(False)
        return
    if trusted:
        evidence.established.append(say("The signer is confirmed by the trusted certificates that you gave."))
        evidence.answer_origin(True)
    evidence.established += found.dated
    if not found.dated:
        unknown = say("The time of signing, and whether the key was revoked: neither can be checked offline.")
    elif found.is_dating_trusted:
        unknown = say("Whether the key was revoked: that cannot be checked offline.")
    else:
        unknown = say(
            "Whether the key was revoked, and whether the timestamp authority can be trusted: give its certificate with --trust too."
        )
    evidence.not_established.append(unknown)


def _beyond_the_file(*, trusted: bool, registered: bool) -> Iterator[Message]:
    if not trusted and not registered:
        yield say(
            "Authenticity: this shows consistency only, and anyone can make a consistent certificate. Check it against the lab's register (--register) or the signer's certificate (--trust)."
        )
        yield say(
            "The appearance of the pages: only their text was read, and an image or a font can show something else. Only the register or a signature can confirm the appearance and the embedded DCC."
        )
    if not registered:
        yield say("Whether the certificate has since been replaced: only the register knows.")
    yield say("That the readings are what the balance showed.")
