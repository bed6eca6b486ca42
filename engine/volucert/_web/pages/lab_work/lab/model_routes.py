"""The pages of the lab's list of models."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ....._ground.errors import located
from ....._ground.messages import say
from ....._lab.settings import model_list
from ....._lab.settings.change_lab_file import SeenVersion, changing_lab, lab_version
from ....._lab.settings.lab_settings import standards_of
from ....page import Page, Visit
from ..answers import file_answer, go_to, saved
from ..form_fields import FormField, at_typed_rows, stripped, typed_rows

router = APIRouter()
_ALWAYS_SHOWN = ("maker", "model", "kind", "nominal", "minimum", "channels", "source")


@router.get("/lab/models")
def listing(page: Visit) -> Response:
    return page.html("office/models.html", models=model_list.list_models(page.workspace.lab_file))


@router.get("/lab/models.xlsx")
def export(page: Visit) -> Response:
    workspace = page.workspace
    code = page.t.code if page.t.code in ("zh", "ja") else "en"
    content = model_list.export_models(workspace.lab_file, code, standards_dirs=workspace.folders())
    return file_answer(content, "models", "xlsx")


@router.put("/lab/models")
def upload(page: Visit, file: str = "", replace: bool = False) -> dict[str, Any]:
    workspace = page.workspace
    with changing_lab(workspace), located(file=file[-100:]):
        imported = model_list.import_models(
            workspace.lab_file, page.body, replace=replace, standards_dirs=workspace.folders()
        )
    return go_to(page, "/lab/models", imported.account)


@router.get("/lab/model")
def show(page: Visit, maker: str = "", model: str = "") -> Response:
    seen = lab_version(page.workspace)
    stored = _stored(page, maker, model)
    fields = _fields(page)
    values = {} if stored else {"kind": next(iter(fields["kind"].choices))}
    for key, value in stored.items():
        if key in fields:
            values.update(fields[key].shown(_as_typed(value)))
    return page.html(
        "office/model.html",
        seen=seen,
        maker=maker,
        model=model,
        main=[field for key, field in fields.items() if key in _ALWAYS_SHOWN],
        further=[field for key, field in fields.items() if key not in _ALWAYS_SHOWN],
        values=values,
        points=stored.get("points", []),
        point_columns=model_list.POINT_COLUMNS,
    )


@router.post("/lab/model")
def save(page: Visit, maker: str = "", model: str = "") -> dict[str, Any]:
    workspace = page.workspace
    typed = stripped(page.typed())
    rows = typed_rows(typed, "points")
    seen = SeenVersion(typed.get("seen", ""), lambda key: key.startswith("models")) if model else None
    with changing_lab(workspace, seen):
        keys = _stored(page, maker, model)
        for key, field in _fields(page).items():
            if field.is_changed(_as_typed(keys.get(key)), typed):
                keys[key] = field.value(keys.get(key), typed)
        keys = {key: value for key, value in keys.items() if value not in (None, "") and key != "points"}
        with at_typed_rows("points", rows):
            remarks = model_list.save_model(
                workspace.lab_file,
                {**keys, "points": list(rows.values())},
                replaces=(maker, model) if model else None,
                standards_dirs=workspace.folders(),
            )
    return saved(page, "/lab/models", remarks)


@router.delete("/lab/model")
def remove(page: Visit, maker: str, model: str) -> dict[str, Any]:
    with changing_lab(page.workspace):
        remarks = model_list.remove_model(page.workspace.lab_file, maker, model)
    return saved(page, "/lab/models", remarks)


def _stored(page: Page, maker: str, model: str) -> dict[str, Any]:
    if not model:
        return {}
    listed = model_list.listed_model(page.workspace.lab().models, maker, model)
    points = [{key: str(size) for key, size in point if size} for point in listed.points]
    return {**model_list.instrument_keys(listed), "source": listed.source, "points": points}


def _as_typed(value: object) -> object:
    return model_list.attribute_text(value) if isinstance(value, bool | list) else value


def _fields(page: Page) -> dict[str, FormField]:
    columns = model_list.model_columns(standards_of(page.workspace.catalogue()))
    return {column.key: _field(column) for column in columns}


def _field(column: model_list.ListColumn) -> FormField:
    return FormField(
        (column.key,),
        column.label,
        "wording" if column.key in ("tip", "source") else "text",
        hint=say("e.g. {example}", example=f"100 {column.unit}") if column.key == "nominal" else "",
        required=column.key in ("maker", "model", "nominal"),
        choices=column.choices,
    )
