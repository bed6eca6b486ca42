"""Recompute a certificate from what it embeds, and say exactly what that does and does not establish."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError, excerpt
from .._evaluation import Result, words
from .._messages import Message, english, say
from .._standard import Catalogue
from .embedded import Contents, read_contents
from .printed import misprints
from .signing import check_signatures

# Sentences may be reworded by a later release; figures and verdicts may not.
_WORDING = {"reasons", "notices", "title", "compared", "advice"}


@dataclass
class Verification:
    """`ok` is true if nothing was found wrong. `to_dict()` says what was and was not established."""

    number: str = ""
    _established: list[Message] = field(default_factory=list)
    _not_established: list[Message] = field(default_factory=list)
    _problems: list[Message] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self._problems

    def to_dict(self) -> dict[str, Any]:
        return self._as_dict(english)

    def _as_dict(self, translate: Callable[[object], str]) -> dict[str, Any]:
        lists = {
            "established": self._established,
            "not_established": self._not_established,
            "problems": self._problems,
        }
        return {"ok": self.ok, "number": self.number or None} | {
            name: list(map(translate, items)) for name, items in lists.items()
        }

    def _note(self, faults: list[Message], otherwise: Message) -> None:
        self._problems += faults
        self._established += [] if faults else [otherwise]


def verify_contents(pdf: bytes, roots: list[Any], *, registered: bool) -> Verification:
    found = Verification()
    try:
        contents = read_contents(pdf)
        _consistency(found, contents)
    except InputError as error:
        found._problems += [
            say("Cannot be recomputed: {reason}.", reason=[*filter(None, (one.file, one.field)), one.message])
            for one in error.problems[:5]
        ]
        return found
    signers, faults = check_signatures(pdf, roots) if contents.signed else ([], [])
    signers = [excerpt(name) for name in signers]
    if roots and not signers and not faults:
        faults = [say("The file is not signed.")]
    if signers or faults:
        found._note(
            faults, say("Signed by {name}; nothing was changed or added after signing.", name=signers)
        )
    if signers and not faults:
        found._established += [say("The given certificates vouch for the signer.")] if roots else []
        found._not_established.append(
            say("The time of signing, and whether the key was revoked: neither can be checked offline.")
        )
    if not roots and not registered:
        found._not_established.append(
            say(
                "Authenticity: this shows consistency only, and anyone can make a consistent certificate. Check it against the lab's register (--register) or the signer's certificate (--trust)."
            )
        )
    if not registered:
        found._not_established.append(
            say("Whether the certificate has since been replaced: only the register knows.")
        )
    found._not_established.append(say("That the readings are what the balance showed."))
    return found


def _consistency(found: Verification, contents: Contents) -> None:
    result = contents.recomputed()
    found.number = result.record.certificate.number
    about = contents.json("document.json")
    different = [
        say(
            "The embedded result has {stated} at {place}; recomputed, it is {ours}.",
            place=excerpt(place),
            stated=excerpt(stated),
            ours=excerpt(ours),
        )
        for place, stated, ours in _differences(contents.json("result.json"), result.to_dict())
    ]
    found._note(
        different[:5],
        say(
            "The embedded result follows from the embedded readings and standard: {verdict}.",
            verdict=words.VERDICTS[result.verdict],
        ),
    )
    if about.get("kind") == "certificate":
        found._note(
            list(misprints(result, contents.languages(), contents.text))[:5],
            say(
                "The number, the names, the tables of results and the verdict on the pages are the recomputed ones."
            ),
        )
        if any(about["languages"].values()):
            found._not_established.append(
                say("That the lab's own words for the verdict mean what they should.")
            )
    else:
        found._problems.append(say("This is a draft or a raw record, not a certificate."))
    altered = (
        [
            say(
                "These pages, or the embedded files, were changed after the PDF was made: {pages}.",
                pages=contents.altered_pages[:20],
            )
        ]
        if contents.altered_pages
        else []
    )
    found._note(altered, say("Each page's text and the embedded files match the digest made with them."))
    _provenance(found, result)


def _provenance(found: Verification, result: Result) -> None:
    standard, catalogue = result.standard, Catalogue(shipped_only=True)
    facts = {"id": standard.id, "revision": standard.revision}
    if not catalogue.is_shipped(standard.id):
        found._not_established.append(
            say(
                "That the embedded standard, {id}, is right: it is not one that ships with Volucert.", **facts
            )
        )
    elif (shipped := catalogue.get(standard.id)).sha256 == standard.sha256:
        found._established.append(
            say("The embedded standard is {id}, revision {revision}, exactly as it ships.", **facts)
        )
    elif shipped.revision == standard.revision:
        found._problems.append(
            say(
                "The embedded standard claims to be {id}, revision {revision}, but differs from the one that ships.",
                **facts,
            )
        )
    else:
        found._not_established.append(
            say(
                "That the embedded standard is one that shipped: it is revision {revision} of {id}, and this version has revision {ours}.",
                ours=shipped.revision,
                **facts,
            )
        )


def _differences(stated: Any, ours: Any, place: str = "") -> Iterator[tuple[str, object, object]]:
    """A later release may add keys, so only those that the certificate has are compared."""
    if isinstance(stated, dict) and isinstance(ours, dict):
        for key in [*stated, *({"verdict", "series"} & set(ours) - set(stated))]:
            if key not in _WORDING and key != "monte_carlo":
                yield from _differences(stated.get(key), ours.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(stated, list) and isinstance(ours, list) and len(stated) == len(ours):
        for index, pair in enumerate(zip(stated, ours, strict=True)):
            yield from _differences(*pair, place=f"{place}[{index}]")
    elif not (
        math.isclose(stated, ours, rel_tol=1e-9, abs_tol=1e-12)
        if isinstance(stated, float) and isinstance(ours, float)
        else stated == ours
    ):
        yield place, stated, ours
