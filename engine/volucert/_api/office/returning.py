"""Instruments and customers that the register knows: bring them up, and fill a calibration in from them."""

from collections.abc import Collection
from typing import Any

from ..._office.instrument_identity import same_name
from ..._record.record import Customer
from ..certificates.lookups import KnownInstrument, find_instruments, known_customers
from ..worksheets.starting_points import Worksheet, fill_worksheet, keys_like, start_worksheet
from ..worksheets.workspace import Workspace
from .model_list import find_model
from .prefilling import ORDER_KEY, model_keys, refill, typed_keys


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
    with workspace.lock:
        if ORDER_KEY in typed_keys(workspace.worksheets.get(name)):
            keys = {key: value for key, value in keys.items() if key.startswith("instrument.")}
            refill(workspace, name, keys, settings, replacing=("instrument.",))
            return
        keys.setdefault("limits.points", None)
        replacing = ("instrument.", "limits.", "customer.", "decision_rule", "guard_band")
        refill(workspace, name, keys, settings, replacing=replacing)


def worksheets_of(workspace: Workspace, numbers: Collection[str]) -> dict[str, Worksheet]:
    """The unfinished calibrations of the instruments with these serial or asset numbers."""
    found = {}
    for name, worksheet in workspace.worksheets.all().items():
        own = [worksheet.fields.get(key, "") for key in ("instrument.serial", "instrument.asset")]
        if any(same_name(one, number) for one in own for number in numbers):
            found[name] = worksheet
    return found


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
    with workspace.lock:
        customer = known_customer(workspace, workspace.worksheets.get(name))
        if customer:
            fill_worksheet(
                workspace, name, {"customer.name": customer.name, "customer.address": customer.address}
            )
