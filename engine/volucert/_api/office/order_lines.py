"""One instrument of an order: what the lab already knows of it, and the start of its calibration."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import say
from ..._office.instrument_identity import same_name
from ..certificates.lookups import CertificateEntry, KnownInstrument, find_instruments
from ..worksheets.starting_points import keys_like, start_worksheet
from ..worksheets.workspace import Workspace
from .model_list import InstrumentModel, find_model
from .order_book import CustomerOrder, OrderedInstrument, OrderLine, list_orders, order_progress
from .prefilling import model_keys


@dataclass(frozen=True)
class Outlook:
    """Of an instrument that has not been started: its last certificate, and its entry in the list of models."""

    last: CertificateEntry | None
    model: InstrumentModel | None


def outlook(workspace: Workspace, order: CustomerOrder, instrument: OrderedInstrument) -> Outlook:
    known = _known_in_order(workspace, order, instrument)
    past = known.latest if known else instrument
    model = find_model(workspace.lab().models, instrument.maker or past.maker, instrument.model or past.model)
    return Outlook(known.latest if known else None, model)


def open_lines(workspace: Workspace, codes: Collection[str]) -> list[tuple[CustomerOrder, OrderLine]]:
    """Where an order waits for an instrument with one of these serial or asset numbers."""
    found = []
    for order in list_orders(workspace)[0]:
        if not any(instrument.is_numbered(code) for instrument in order.instruments for code in codes):
            continue
        for line in order_progress(workspace, order.number).lines:
            if not line.work and not line.certificate and any(map(line.instrument.is_numbered, codes)):
                found.append((order, line))
    return found


def line_numbered(workspace: Workspace, number: str, code: str) -> OrderLine:
    """The order's line for a typed or scanned code: the one that is still to do, if there is one."""
    lines = [line for line in order_progress(workspace, number).lines if line.instrument.is_numbered(code)]
    if not lines:
        raise InputError(
            say("this order has no instrument {number}; add it under Edit", number=excerpt(code))
        )
    unfinished = [line for line in lines if line.work or not line.certificate]
    if len(unfinished) > 1:
        raise InputError(say("several instruments have this number; choose one from the list"))
    return (unfinished or lines)[0]


def _known_in_order(
    workspace: Workspace, order: CustomerOrder, instrument: OrderedInstrument
) -> KnownInstrument | None:
    """A number alone is not proof: the model or the customer must be the same too."""
    matches = []
    for known in find_instruments(workspace.register, instrument.number):
        past = known.record.instrument
        if not instrument.may_be(past.serial, past.asset, past.model):
            continue
        same_model = bool(instrument.serial) and same_name(instrument.model, past.model)
        if same_model or same_name(known.record.customer.name, order.customer.name):
            matches.append(known)
    return matches[0] if len(matches) == 1 else None


def start_order_line(workspace: Workspace, number: str, place: int) -> str:
    """The name of the worksheet for an order's instrument: the one that is open, or a new one."""
    with workspace.lock:
        progress = order_progress(workspace, number)
        line = next((line for line in progress.lines if line.place == place), None)
        if not line:
            raise InputError(say("this page is out of date; reload it"))
        if line.work:
            return line.work.name
        keys, settings = _instrument_keys(workspace, progress.order, line.instrument)
        return start_worksheet(workspace, {**keys, **progress.order.shared_keys}, settings=settings)


def _instrument_keys(
    workspace: Workspace, order: CustomerOrder, instrument: OrderedInstrument
) -> tuple[dict[str, Any], list[str]]:
    """The order's own word comes first, then the instrument's past, then its model."""
    past: dict[str, Any] = {}
    settings: list[str] = []
    if known := _known_in_order(workspace, order, instrument):
        handed_on, settings = keys_like(workspace, known.latest.number, same_instrument=True)
        past = {key: value for key, value in handed_on.items() if key.startswith("instrument.")}
    keys = {**past, **{f"instrument.{key}": text for key, text in instrument.given.items()}}
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    if not model:
        return keys, settings
    of_model, model_settings = model_keys(model)
    return {**of_model, **keys}, model_settings or settings
