"""Whether the embedded standard is one that shipped."""

from ..._ground.messages import say
from ..._standard import Catalogue, Standard
from ..._standard.standard_file import shipped_part
from ..stated import StatedRevision
from .report import Evidence


def shipped_revision(standard_id: str, document_format: int) -> Standard | None:
    """Today's revision of a certificate's standard, unless the standard was the user's own."""
    # A user's file may have had an id that we took only later.
    if document_format == 1 and standard_id not in shipped_part("released/hashes")["format_1"]:
        return None
    catalogue = Catalogue(shipped_only=True)
    return catalogue.get(standard_id) if catalogue.is_shipped(standard_id) else None


def check_provenance(evidence: Evidence, embedded: StatedRevision, document_format: int) -> None:
    facts = {"id": embedded.id, "revision": embedded.revision}
    today = shipped_revision(embedded.id, document_format)
    if today is None:
        evidence.not_established.append(
            say(
                "That the embedded standard, {id}, is right: it is not one that ships with Volucert.", **facts
            )
        )
        return
    earlier = shipped_part("released/hashes")["hashes"].get(embedded.id, {}).get(str(embedded.revision))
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


def released_hashes(standard_id: str) -> list[str]:
    """Of each revision of this standard that has shipped."""
    return list(shipped_part("released/hashes")["hashes"].get(standard_id, {}).values())
