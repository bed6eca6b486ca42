"""Whether the embedded standard is one that shipped."""

from functools import cache
from typing import Any

from ..._ground.messages import say
from ..._ground.resources import STANDARDS
from ..._ground.toml_text import parse_toml
from ..._standard import Catalogue, Standard
from .report import Evidence


@cache
def _released() -> dict[str, Any]:
    """What earlier releases shipped."""
    return parse_toml((STANDARDS / "released" / "hashes.toml").read_text(encoding="utf-8"))


def shipped_revision(standard_id: str, document_format: int) -> Standard | None:
    """Today's revision of a certificate's standard, unless the standard was the user's own."""
    # A user's file may have had an id that we took only later.
    if document_format == 1 and standard_id not in _released()["format_1"]:
        return None
    catalogue = Catalogue(shipped_only=True)
    return catalogue.get(standard_id) if catalogue.is_shipped(standard_id) else None


def check_provenance(evidence: Evidence, embedded: Standard, document_format: int) -> None:
    facts = {"id": embedded.id, "revision": embedded.revision}
    today = shipped_revision(embedded.id, document_format)
    if today is None:
        evidence.not_established.append(
            say(
                "That the embedded standard, {id}, is right: it is not one that ships with Volucert.", **facts
            )
        )
        return
    earlier = _released()["hashes"].get(embedded.id, {}).get(str(embedded.revision))
    if embedded.sha256 == today.sha256:
        evidence.established.append(
            say("The embedded standard is {id}, revision {revision}, exactly as it ships.", **facts)
        )
    elif embedded.sha256 == earlier:
        evidence.established.append(
            say("The embedded standard is {id}, revision {revision}, exactly as it shipped then.", **facts)
        )
    elif earlier or embedded.revision == today.revision:
        evidence.problems.append(
            say(
                "The embedded standard claims to be {id}, revision {revision}, but differs from the one that ships.",
                **facts,
            )
        )
    else:
        evidence.not_established.append(
            say(
                "That the embedded standard is one that shipped: it is revision {revision} of {id}, and this version has revision {ours}.",
                ours=today.revision,
                **facts,
            )
        )
