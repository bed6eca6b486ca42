"""One instrument of an order: what the lab already knows of it, and the start of its calibration."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import say
from ..calibrations.prefill import model_keys
from ..calibrations.start import keys_like, start_worksheet
from ..certificates.lookups import CertificateEntry, LastSeen, last_seen
from ..certificates.storage.rows import key_of
from ..instrument_identity import same_name
from ..settings.model_list import InstrumentModel, find_model
from ..workspace import Workspace
from .order_book import (
    CustomerOrder,
    OrderedInstrument,
    OrderLine,
    OrderProgress,
    list_orders,
    order_progress,
)


@dataclass(frozen=True)
class Outlook:
    """Of an instrument that has not been started: its last certificate, and its entry in the list of models."""

    last: CertificateEntry | None
    model: InstrumentModel | None


def outlooks(workspace: Workspace, progress: OrderProgress) -> dict[int, Outlook]:
    """By the places of the lines that have not been started."""
    waiting = {
        line.place: line.instrument
        for line in progress.lines
        if line.place and not line.work and not line.certificate
    }
    seen = last_seen(workspace.register, [instrument.number for instrument in waiting.values()])
    models = workspace.lab().models
    model_named = cache(lambda maker, model: find_model(models, maker, model))
    found = {}
    for place, instrument in waiting.items():
        last = _last_in_order(seen, progress.order, instrument)
        past = last or instrument
        found[place] = Outlook(
            last, model_named(instrument.maker or past.maker, instrument.model or past.model)
        )
    return found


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


def _last_in_order(
    seen: Mapping[str, Sequence[LastSeen]], order: CustomerOrder, instrument: OrderedInstrument
) -> CertificateEntry | None:
    """A number alone is not proof: the model or the customer must be the same too."""
    matches = []
    for one in seen.get(key_of(instrument.number), ()):
        past = one.entry
        if not instrument.may_be(past.serial, past.asset, past.model):
            continue
        same_model = bool(instrument.serial) and same_name(instrument.model, past.model)
        if same_model or same_name(one.customer, order.customer.name):
            matches.append(past)
    return matches[0] if len(matches) == 1 else None


def start_order_line(workspace: Workspace, number: str, place: int) -> str:
    """The name of the worksheet for an order's instrument: the one that is open, or a new one."""
    with workspace.transaction():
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
    if last := _last_in_order(last_seen(workspace.register, [instrument.number]), order, instrument):
        handed_on, settings = keys_like(workspace, last.number, same_instrument=True)
        past = {key: value for key, value in handed_on.items() if key.startswith("instrument.")}
    keys = {**past, **{f"instrument.{key}": text for key, text in instrument.given.items()}}
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    if not model:
        return keys, settings
    of_model, model_settings = model_keys(model)
    return {**of_model, **keys}, model_settings or settings
