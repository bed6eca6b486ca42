"""Issue a record from a program or the command line. In a lab with users that needs a token, and obeys review."""

from dataclasses import replace
from pathlib import Path

from sqlalchemy import func, or_, select

from ...._ground.addresses import DatabaseAddress
from ...._ground.encoding import decode
from ...._ground.messages import say
from ...._ground.toml_text import parse_toml
from ...._ground.validation import fold_keys
from ...._presentation.issued.certificate_entry import Event
from ...._record import load_lab, located_in
from ...calibrations.worksheet.people_named import NAMES_LEFT_OUT
from ...database.chain import now
from ...database.database import read
from ...instrument_identity import same_name
from ...people.api_tokens import user_of_program
from ...people.roles import Permission
from ...people.users import User
from ...refusals import Conflict, NotAllowed
from ...settings.tables import file_versions
from .request import IssueRequest
from .signed_record import check_needs_no_checker, signed_record

_REVIEW_FIRST = say(
    "this laboratory issues only what a second person has approved; open the record in the workbench or send it to the API, and submit it for review"
)
_LAB_FILE = "lab.toml"


def issuer_of(register: DatabaseAddress, token: str | None) -> User | None:
    """None in a lab with no users."""
    user = user_of_program(register, token)
    if user is None:
        return None
    user.require(Permission.ISSUE)
    if _requires_review(register):
        raise Conflict(_REVIEW_FIRST, file=register)
    return user


def as_issued_by(user: User | None, request: IssueRequest) -> IssueRequest:
    record = request.record.unsigned()
    if user is None:
        return replace(request, record=record)
    stated = record.certificate
    with located_in(record):
        if record.lab.review:
            raise Conflict(_REVIEW_FIRST)
        check_needs_no_checker(request.standard)
        if stated.calibrated_by and not same_name(stated.calibrated_by, user.name):
            message = say(
                "the token is that of {person}, and in this laboratory no other name can be typed; remove this one, or let that person issue it",
                person=user.name,
            )
            raise NotAllowed(message, "certificate.calibrated_by")
    has_other_name = stated.checked_by or (
        stated.approved_by and not same_name(stated.approved_by, user.name)
    )
    step = Event("", "issued", user.name, now(), login=user.login)
    return replace(
        request,
        record=signed_record(record, [step]),
        issued_by=user.name,
        remarks=(NAMES_LEFT_OUT,) if has_other_name else (),
    )


def _requires_review(register: DatabaseAddress) -> bool:
    """By the lab's own file, whatever lab the record names: the one beside the register, or else the last that it saw."""
    beside = register.parent / _LAB_FILE
    if isinstance(register, Path) and beside.exists():
        return load_lab(beside).review
    of_the_lab = or_(file_versions.c.name == _LAB_FILE, file_versions.c.name.endswith(f"/{_LAB_FILE}"))
    latest = select(func.max(file_versions.c.id)).where(of_the_lab).group_by(file_versions.c.name)
    for row in read(register, select(file_versions.c.content).where(file_versions.c.id.in_(latest))):
        keys = fold_keys(parse_toml(decode(row["content"]).text))
        if isinstance(keys, dict) and keys.get("review"):
            return True
    return False
