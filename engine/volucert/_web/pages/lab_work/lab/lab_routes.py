"""The routes of the lab form and of its pictures."""

from pathlib import Path
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ....._ground.errors import InputError, located
from ....._ground.messages import Message, say
from ....._ground.validation import choose, parse_text
from ....._lab.equipment.balances import list_ports
from ....._lab.equipment.try_balance import try_balance
from ....._lab.settings import lab_settings
from ....._lab.settings.change_lab_file import SeenVersion, changing_lab, lab_version
from ....page import Page, Visit
from ..answers import saved
from ..form_fields import UNCERTAINTY_FORMS, stripped
from . import lab_fields
from .lab_form import LabForm

router = APIRouter()


@router.get("/lab")
def show(page: Visit) -> Response:
    seen = lab_version(page.workspace)
    form = LabForm(page)
    wordings = [getattr(form.lab, field.name) for field in lab_fields.IDENTITY]
    in_file = [code for wording in wordings if isinstance(wording, dict) for code in wording]
    return page.html(
        "lab.html",
        form=form,
        seen=seen,
        groups=lab_fields,
        values=form.values(),
        forms=UNCERTAINTY_FORMS,
        other_languages=[code for code in dict.fromkeys([*page.codes, *in_file]) if code != "en"],
        ports=list_ports(),
    )


@router.post("/lab")
def save(page: Visit, action: str = "", target: str = "") -> dict[str, Any]:
    """Save the form, then do what its button asks."""
    typed = stripped(page.typed())
    seen = SeenVersion(typed.get("seen", ""), lambda key: not key.startswith(("models", "confirmed")))
    with changing_lab(page.workspace, seen, typed.get("changed_by", ""), typed.get("change_reason", "")):
        form = LabForm(page)
        remarks = lab_settings.change_lab(form.path, form.changes(typed))
        remarks += _act(form, action, target, typed)
    if action == "test":
        remarks += _tried(page, target)
    return {**saved(page, "/lab", remarks), "seen": lab_version(page.workspace)}


def _tried(page: Page, name: str) -> list[Message]:
    """The form has been saved, so a failure is only a remark."""
    try:
        return try_balance(page.workspace, name)
    except InputError as error:
        return [say("The test failed: {reason}", reason=problem.message) for problem in error.problems]


def _act(form: LabForm, action: str, target: str, typed: dict[str, str]) -> list[Message]:
    match action:
        case "add":
            return lab_settings.add_equipment(form.path, choose(typed.get("new_role"), form.roles))
        case "remove":
            return lab_settings.remove_equipment(form.path, target)
        case "remove_image":
            return lab_settings.change_lab(form.path, {(choose(target, lab_fields.IMAGES),): None})
        case "remove_signature":
            return lab_settings.change_lab(form.path, {("signatures", target): None})
    return []


@router.put("/lab/images/{image}")
def upload_image(page: Visit, image: str) -> dict[str, Any]:
    return _store(page, (choose(image, lab_fields.IMAGES),))


@router.put("/lab/signature")
def upload_signature(page: Visit, person: str = "") -> dict[str, Any]:
    with located("signer"):
        name = parse_text(person)
        if not name:
            raise InputError(say("type the person's name as certificates have it, then choose the picture"))
    return _store(page, ("signatures", name))


def _store(page: Page, place: lab_settings.Place) -> dict[str, Any]:
    with changing_lab(page.workspace):
        remarks = lab_settings.set_lab_image(page.workspace.lab_file, place, page.body)
    return saved(page, "/lab", remarks)


@router.get("/lab/images/{image}")
def image(page: Visit, image: str) -> Response:
    return _picture(getattr(page.workspace.lab(), choose(image, lab_fields.IMAGES)))


@router.get("/lab/signature")
def signature(page: Visit, person: str) -> Response:
    return _picture(page.workspace.lab().signatures.get(person))


def _picture(path: Path | None) -> Response:
    if not path:
        raise InputError(say("missing; add it"))
    content, media_type = lab_settings.read_lab_image(path)
    return Response(content, media_type=media_type)
