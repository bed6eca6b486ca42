"""Whether the embedded standard is one that shipped."""

from ..._messages import say
from ..._standard import Catalogue, Standard
from .report import Evidence

# The revisions that earlier releases shipped. Their certificates are checked against these for good.
EARLIER_REVISIONS = {
    ("iso-4787:2021", 1): "d919b972156ec618f8d48c3cde7810641bf0380fe3069d4a1a1c3996de5dbbcd",
    ("iso-8655:2002", 1): "3fe4336777862baacb47da9ae0346578ae649fa13317110121c67e08e2b4745d",
    ("iso-8655:2022", 1): "715d9cc89bdc94cbb315080346d71a7b807a09efd7e070ac738673ff97759923",
    ("jis-k-0970:2013", 1): "7fd29b3d1b1bb7f7577e193bf646bcdd64889813f40fcca370d205eeda1dca4c",
    ("jjf-meng-083:2024", 1): "a3466e2b686bbc49af71d7161ad790af3ce3524adc953b00fbc8dba76e8813db",
    ("syringe-pump-position:1", 1): "122c45f88f2bd813a9c2e85b9de467f91b86497a87389e9485df0c2f9d35adba",
    ("syringe-pump-volume:1", 1): "121f6a07505c62740f12fe8b0ce9c2c681b3e43a533fa245036832eeabd7ad0a",
}


def shipped_revision(standard_id: str, document_format: int) -> Standard | None:
    """Today's revision of a certificate's standard, unless the standard was the user's own."""
    # A user's file may have had an id that we took only later.
    if document_format == 1 and (standard_id, 1) not in EARLIER_REVISIONS:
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
    earlier = EARLIER_REVISIONS.get((embedded.id, embedded.revision))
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
