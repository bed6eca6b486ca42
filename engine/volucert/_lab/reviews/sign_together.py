"""An approver opens each calibration of an order, and then signs them all with one password."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import Message, say
from ..calibrations.tables import calibrations
from ..certificates.issue.signed_record import APPROVER, CHECKER
from ..certificates.lookup.stored import Issued
from ..certificates.storage.rows import key_of
from ..database.chain import Change, Entry
from ..database.history import HistoryFilter, find_entries
from ..people.roles import Permission
from ..refusals import NotAllowed
from ..workspace import Workspace
from .queue import UnderReview, under_review
from .sign import Signing, sign_as_confirmed
from .signatures import awaits_check, confirm_signer, why_not_signer
from .steps import NOT_WAITING


@dataclass(frozen=True)
class ToSign:
    """`objection` says why this person cannot sign it now."""

    waiting: UnderReview
    role: str
    objection: Message | None


@dataclass(frozen=True)
class SignedTogether:
    """`outcome` is None after a check."""

    description: str
    outcome: Issued | InputError | None


def note_opened(workspace: Workspace, waiting: UnderReview) -> None:
    """The history has who saw which version of it."""
    if not workspace.user or not workspace.user.may(Permission.SIGN) or waiting.review.state != "waiting":
        return
    if _has_opened(workspace, waiting):
        return
    with workspace.transaction() as database:
        change = Change("digest", "", _version(waiting), say("Version"))
        database.record(Entry("read_for_review", "calibration", waiting.name, workspace.person, [change]))


def _version(waiting: UnderReview) -> str:
    return waiting.review.digest[:16]


def _has_opened(workspace: Workspace, waiting: UnderReview) -> bool:
    return any(
        (entry.action, entry.person) == ("read_for_review", workspace.person)
        and entry.changes[0].after == _version(waiting)
        for entry in find_entries(workspace.database, HistoryFilter("calibration", waiting.name))
    )


def waiting_in_order(workspace: Workspace, number: str, most: int) -> list[ToSign]:
    """The longest wait first. One that cannot be read is shown by the review's own list."""
    conditions = (calibrations.c.order_key == key_of(number), calibrations.c.review == "waiting")
    found = []
    for listed in workspace.worksheets.listed(*conditions, order=calibrations.c.sent, most=most):
        with suppress(InputError):
            found.append(_to_sign(workspace, under_review(workspace, listed.name)))
    return found


def _to_sign(workspace: Workspace, waiting: UnderReview) -> ToSign:
    if waiting.review.state != "waiting" or not waiting.result:
        return ToSign(waiting, APPROVER, NOT_WAITING)
    role = CHECKER if awaits_check(workspace, waiting.review, waiting.result) else APPROVER
    objection = why_not_signer(
        workspace, waiting.name, workspace.person, waiting.review, waiting.result.record
    )
    if not objection and not _has_opened(workspace, waiting):
        objection = say("open it first: you sign only what you have seen")
    return ToSign(waiting, role, objection)


def sign_together(workspace: Workspace, chosen: Mapping[str, Signing], password: str) -> list[SignedTogether]:
    """`chosen` is by the calibrations' names. One that is refused holds up none of the others."""
    if not workspace.user:
        raise InputError(say("this laboratory has no users; add the first under Laboratory, Users"))
    if not chosen:
        raise InputError(say("choose at least one calibration"))
    confirm_signer(workspace, password)
    return [_signed(workspace, name, signing) for name, signing in chosen.items()]


def _signed(workspace: Workspace, name: str, signing: Signing) -> SignedTogether:
    listed = workspace.worksheets.find(name)
    description = listed.summary.description if listed else excerpt(name)
    try:
        if objection := _to_sign(workspace, under_review(workspace, name)).objection:
            raise NotAllowed(objection)
        return SignedTogether(description, sign_as_confirmed(workspace, name, signing))
    except InputError as error:
        return SignedTogether(description, error)
