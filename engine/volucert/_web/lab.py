"""The routes that set up the lab. Keys of the lab file that have no field here stay as they are."""

import hashlib
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from .._authoring.form import Field
from .._certificate.assets import IMAGE_LIMIT, check_image
from .._errors import InputError, Problems
from .._files import check_size, read_bytes, read_text, write_file
from .._messages import say
from .._record import Lab, record_toml
from .._toml import parse_toml
from .._validation import choose, fold_keys, validated
from .lab_fields import (
    FORMS,
    IDENTITY,
    OF_EQUIPMENT,
    TRANSLATED,
    accuracy_fields,
    merged_equipment,
    set_wording,
    shown,
)
from .page import Page, Visit

router = APIRouter(include_in_schema=False)
_IMAGES = {"logo": say("Logo"), "seal": say("Seal"), "accreditation_mark": say("Accreditation mark")}


def _stored(page: Page) -> dict[str, Any]:
    path = page.workspace.lab_file
    page.workspace.lab()  # a faulty file is shown, not overwritten
    data = fold_keys(parse_toml(read_text(path).text)) if path.exists() else None
    return (
        data
        if isinstance(data, dict)
        else {
            "format": 1,
            "equipment": {"balance-1": {"role": "balance"}},
            "default_equipment": {"balance": "balance-1"},
        }
    )


def _store(page: Page, data: dict[str, Any]) -> None:
    path = page.workspace.lab_file
    validated(Lab, data, path.absolute().parent)
    # Writing drops comments, so a file that has any is kept beside the new one.
    if path.exists() and b"#" in (old := read_bytes(path, IMAGE_LIMIT * 2)):
        write_file(path.with_name(f"lab.{hashlib.sha256(old).hexdigest()[:8]}.bak"), old)
    write_file(path, record_toml(data).encode(), overwrite=True)


@router.get("/lab")
def show(page: Visit) -> Response:
    data, catalogue = _stored(page), page.workspace.catalogue()
    lab = validated(Lab, data, page.workspace.folder)
    standards = [catalogue.get(name) for name in catalogue.files]
    roles = {role: standard.equipment[role] for standard in standards for role in standard.roles}
    values = {
        one.key: shown(getattr(lab, one.key.partition(":")[0]), one.key.partition(":")[2] or "en")
        for one in (*IDENTITY, *TRANSLATED)
    }
    equipment = []
    for name, one in lab.equipment.items():
        prefix, role = (
            f"equipment.{name}",
            one.role or next((role for role, used in lab.default_equipment.items() if used == name), ""),
        )
        unit = roles[role].unit if role in roles else ""
        fields = [
            Field(f"{prefix}.{field.key}", field.label, field.form, unit if field.form == "quantity" else "")
            for field in OF_EQUIPMENT
        ]
        fields += [
            Field(f"{prefix}.accuracy", say("Accuracy"), "uncertainty", unit),
            Field(f"{prefix}.accuracy.k", "k", "count", default=2),
        ]
        values |= {
            f"{prefix}.{field.key}": shown(getattr(one, field.key)) for field in OF_EQUIPMENT
        } | accuracy_fields(f"{prefix}.accuracy", one.accuracy)
        equipment.append(
            (
                name,
                roles[role].title if role in roles else name,
                fields,
                role,
                lab.default_equipment.get(role) == name,
            )
        )
    images = [(key, title, getattr(lab, key) is not None) for key, title in _IMAGES.items()]
    return page.html(
        "lab.html",
        identity=IDENTITY,
        translated=TRANSLATED,
        values=values,
        equipment=equipment,
        roles=roles,
        forms=FORMS,
        images=images,
        standards=[one for one in standards if one.unconfirmed],
        confirmed=lab.confirmed,
    )


@router.post("/lab")
def save(page: Visit, action: str = "", target: str = "") -> dict[str, Any]:
    typed = {name: text.strip() for name, text in page.typed().items()}
    with page.workspace.lock:
        data = _stored(page)
        for field in (*IDENTITY, *TRANSLATED):
            key, _, code = field.key.partition(":")
            if field.key in typed:
                set_wording(data, key, typed[field.key], code or "en")
        equipment, defaults = data.setdefault("equipment", {}), data.setdefault("default_equipment", {})
        problems = Problems()
        for name in equipment:
            with problems.at(f"equipment.{name}"):
                equipment[name] = merged_equipment(equipment[name], typed, f"equipment.{name}")
        problems.raise_any()
        defaults |= {
            key.removeprefix("default."): name
            for key, name in typed.items()
            if key.startswith("default.") and name in equipment
        }
        for key, ticked in typed.items():
            if key.startswith("confirmed/") and key.count("/") == 2:
                _, standard, place = key.split("/")
                places = {*data.setdefault("confirmed", {}).get(standard, ())} - {place} | (
                    {place} if ticked else set()
                )
                data["confirmed"] = {
                    name: listed
                    for name, listed in (data["confirmed"] | {standard: sorted(places)}).items()
                    if listed
                }
        if action == "add":
            catalogue = page.workspace.catalogue()
            role = choose(
                typed.get("new_role"),
                {role for name in catalogue.files for role in catalogue.get(name).equipment},
            )
            name = next(
                free
                for count in range(1, 2000)
                if (free := f"{role.replace('_', '-')}-{count}") not in equipment
            )
            equipment[name] = {"role": role}
            defaults.setdefault(role, name)
        elif action == "remove" and target in _IMAGES:
            data.pop(target, None)
        elif action == "remove":
            equipment.pop(target := target.removeprefix("equipment."), None)
            data["default_equipment"] = {role: name for role, name in defaults.items() if name != target}
        _store(page, data)
    return {"go": "/lab", "said": [page.t(say("Saved."))]}


@router.put("/lab/{image}")
def upload(page: Visit, image: str) -> dict[str, Any]:
    """Stored under a name of our own making."""
    check_size(len(page.body), IMAGE_LIMIT)
    key = choose(image, _IMAGES)
    name = f"{key}-{hashlib.sha256(page.body).hexdigest()[:8]}{check_image(page.body)}"
    with page.workspace.lock:
        data = _stored(page)
        write_file(page.workspace.folder / name, page.body)
        _store(page, data | {key: name})
    return {"go": "/lab", "said": [page.t(say("Saved."))]}


@router.get("/lab/{image}")
def picture(page: Visit, image: str) -> Response:
    if not (path := getattr(page.workspace.lab(), choose(image, _IMAGES))):
        raise InputError(say("missing; add it"), image)
    content = read_bytes(path, IMAGE_LIMIT)
    return Response(content, media_type="image/png" if check_image(content) == ".png" else "image/jpeg")
