"""Instruments and customers that the register knows: bring them up, and fill a calibration in from them."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import or_

from ..._ground.messages import say
from ..._record.record import Customer
from ..certificates.lookups import KnownInstrument, find_instruments, known_customers
from ..certificates.storage.rows import key_of
from ..instrument_identity import same_name
from ..settings.model_list import find_model
from ..workspace import Workspace
from .prefill import ORDER_KEY, model_keys, refill, typed_keys
from .start import fill_worksheet, keys_like, start_worksheet
from .store import ListedCalibration
from .tables import calibrations
from .worksheet.worksheet import Worksheet


def known_on(workspace: Workspace, worksheet: Worksheet) -> list[KnownInstrument]:
    """The instruments in the register with this worksheet's serial or asset number."""
    for key in ("instrument.serial", "instrument.asset"):
        number = worksheet.fields.get(key, "")
        found = find_instruments(workspace.register, number) if number else []
        if found:
            return found
    return []


def is_filled_from(worksheet: Worksheet, known: KnownInstrument) -> bool:
    typed = typed_keys(worksheet)
    model = known.record.instrument.model
    same_model = not model or same_name(model, typed.get("instrument.model", ""))
    return same_model and "instrument.nominal" in typed and "customer.name" in typed


def keys_of_last_time(workspace: Workspace, number: str) -> tuple[dict[str, Any], list[str]]:
    """Limits that came from the list of models come from it again, as it stands today."""
    keys, settings = keys_like(workspace, number, same_instrument=True)
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    if model and keys.get("limits.points") and keys.get("limits.source") == (model.source or str(model)):
        keys.update({"limits.from": "model", "limits.points": None, "limits.source": None})
        settings += model_keys(model)[1]
    return keys, settings


def calibrate_again(workspace: Workspace, number: str) -> str:
    """A worksheet for the instrument of this certificate, with its customer, limits and decision rule."""
    keys, settings = keys_of_last_time(workspace, number)
    return start_worksheet(workspace, keys, settings=settings)


def use_known(workspace: Workspace, name: str, number: str) -> None:
    """The same, into an open worksheet. One of an order keeps the order's terms, and takes the instrument alone."""
    keys, settings = keys_of_last_time(workspace, number)
    reason = say("Filled in from certificate {number}.", number=number)
    with workspace.transaction():
        if ORDER_KEY in typed_keys(workspace.worksheets.get(name)):
            keys = {key: value for key, value in keys.items() if key.startswith("instrument.")}
            refill(workspace, name, keys, settings, replacing=("instrument.",), reason=reason)
            return
        keys.setdefault("limits.points", None)
        replacing = ("instrument.", "limits.", "customer.", "decision_rule", "guard_band")
        refill(workspace, name, keys, settings, replacing=replacing, reason=reason)


def worksheets_of(workspace: Workspace, numbers: Collection[str]) -> list[ListedCalibration]:
    """The unfinished calibrations of the instruments with these serial or asset numbers."""
    keys = sorted(set(map(key_of, numbers)) - {""})
    return workspace.worksheets.listed(
        or_(calibrations.c.serial_key.in_(keys), calibrations.c.asset_key.in_(keys))
    )


def known_customer(workspace: Workspace, worksheet: Worksheet) -> Customer | None:
    """The one of this name in the register, while the worksheet lacks the address."""
    typed = typed_keys(worksheet)
    if "customer.name" not in typed or "customer.address" in typed:
        return None
    customers = known_customers(workspace.register)
    return next(
        (one for one in customers if one.address and same_name(one.name, typed["customer.name"])), None
    )


def use_known_customer(workspace: Workspace, name: str) -> None:
    with workspace.transaction():
        customer = known_customer(workspace, workspace.worksheets.get(name))
        if customer:
            fill_worksheet(
                workspace,
                name,
                {"customer.name": customer.name, "customer.address": customer.address},
                reason=say("Use the known address"),
            )
