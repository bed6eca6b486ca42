"""The form in which an order is entered or changed."""

import copy
import datetime
from typing import Any

from fastapi import APIRouter
from fastapi.responses import Response

from ...._ground.errors import Problems
from ...._ground.messages import say
from ...._lab.calibrations.start import usual_fields
from ...._lab.certificates.lookups import known_customers
from ...._lab.orders import order_book
from ...._lab.orders.order_terms import DECISION_RULES, language_names
from ...._lab.settings.lab_settings import standards_of, value_at
from ...page import Page, Visit
from .answers import link, saved
from .form_fields import FormField, at_typed_rows, stripped, typed_rows

router = APIRouter()
_COLUMNS = {
    "serial": say("Serial no."),
    "asset": say("Asset no."),
    "maker": say("Manufacturer"),
    "model": say("Model"),
    "nominal": say("Nominal volume"),
    "minimum": say("Smallest setting"),
    "channels": say("Channels"),
}
_NUMBER = FormField(("number",), say("Order no."), required=True)
_CUSTOMER = (
    FormField(("customer", "name"), say("Customer"), "wording", required=True, options="customers"),
    FormField(("customer", "address"), say("Address"), "wording"),
    FormField(("received",), say("Date received"), "date"),
    FormField(("due",), say("Recalibration, as requested"), "date"),
)


def _terms(page: Page) -> list[FormField]:
    standards = {"": "–", **{one.id: one.code for one in standards_of(page.workspace.catalogue())}}
    codes = [*page.codes, *(f"{code}+en" for code in page.codes if code != "en")]
    languages = {code: language_names(code) for code in codes}
    from_model = {"model": say("The model's")}
    return [
        FormField(("standard",), say("Standard"), "choice", required=True, choices=standards),
        FormField(("lang",), say("Language of the certificate"), "choice", required=True, choices=languages),
        FormField(
            ("decision_rule",),
            say("Decision rule"),
            "choice",
            required=True,
            choices={"": say("The standard's"), **DECISION_RULES},
        ),
        FormField(("guard_band",), say("Guard band, in multiples of U"), "number", hint="1"),
        FormField(
            ("limits", "from"), say("Limits"), "choice", hint=say("The standard's"), choices=from_model
        ),
        FormField(("limits", "systematic"), say("Own limit: systematic error")),
        FormField(("limits", "random"), say("Own limit: random error")),
        FormField(("limits", "source"), say("Source of these limits"), "wording"),
        FormField(("limits", "adopt"), say("Decide by the reference limits"), "tick"),
    ]


@router.get("/order/edit")
def show(page: Visit, number: str = "") -> Response:
    workspace = page.workspace
    order = order_book.load_order(workspace, number) if number else None
    keys = order.as_data() if order else _new_order(page)
    terms = _terms(page)
    values = {}
    for field in (_NUMBER, *_CUSTOMER, *terms):
        values.update(field.shown(value_at({"lang": "en", **keys}, field.place)))
    instruments = keys.get("instruments", [])
    further = [key for key in dict.fromkeys(key for one in instruments for key in one) if key not in _COLUMNS]
    return page.html(
        "office/order_form.html",
        number=number,
        seen=order_book.order_version(workspace, number),
        customer=_CUSTOMER if number else (_NUMBER, *_CUSTOMER),
        terms=terms,
        values=values,
        columns={**_COLUMNS, **{key: key for key in further}},
        instruments=instruments,
        customers=known_customers(workspace.register),
        models=workspace.lab().models,
    )


def _new_order(page: Page) -> dict[str, Any]:
    """Under the standard of the last one. Limits and the decision rule are each customer's own."""
    return {
        "standard": usual_fields(page.workspace).get("standard", ""),
        "lang": page.t.code,
        "received": datetime.date.today(),
    }


@router.post("/order/edit")
def save(page: Visit, number: str = "") -> dict[str, Any]:
    workspace = page.workspace
    typed = stripped(page.typed())
    rows = typed_rows(typed, "instruments")
    with workspace.transaction():
        if number:
            order_book.refuse_if_changed(workspace, number, typed.get("seen", ""))
        stored = order_book.load_order(workspace, number).as_data() if number else {}
        fields = [*_CUSTOMER, *_terms(page)] if number else [_NUMBER, *_CUSTOMER, *_terms(page)]
        keys = _changed(stored, fields, typed)
        keys["instruments"] = list(rows.values())
        with at_typed_rows("instruments", rows):
            order = order_book.save_order(workspace, keys, replace=bool(number))
    return saved(page, link("/order", number=order.number))


def _changed(stored: dict[str, Any], fields: list[FormField], typed: dict[str, str]) -> dict[str, Any]:
    keys = copy.deepcopy(stored)
    problems = Problems()
    for field in fields:
        old = value_at(stored, field.place)
        if not field.is_changed(old, typed):
            continue
        table = keys.setdefault(field.place[0], {}) if len(field.place) > 1 else keys
        table.pop(field.place[-1], None)
        with problems.at(field.name):
            # A new name is another customer's, so its wordings in other languages go with the old one.
            value = field.value(None, typed)
            if value is not None:
                table[field.place[-1]] = value
    problems.raise_any()
    return keys
