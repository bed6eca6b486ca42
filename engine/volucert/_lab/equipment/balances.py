"""Readings straight from a balance."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path

from ..._balance import PROTOCOLS, recognise
from ..._balance.balance_reading import BalanceReading, BalanceStatus
from ..._balance.connection import Balance
from ..._balance.link import BalanceLink
from ..._balance.port_list import PortInfo, list_ports
from ..._balance.protocol import LineSettings
from ..._balance.simulator import SimulatedBalance
from ..._balance.trouble import BalanceError
from ..._ground.errors import InputError, located, not_known
from ..._ground.messages import say
from ..._ground.quantities import Quantity, is_ambiguous, narrow
from ..._ground.validation import fold, validated
from ..._record import Equipment, Lab, load_lab

__all__ = [
    "Balance",
    "BalanceError",
    "BalanceLink",
    "BalanceReading",
    "BalanceStatus",
    "PortInfo",
    "SimulatedBalance",
    "balance_link",
    "lab_balance",
    "lab_balances",
    "list_ports",
    "protocol_makers",
    "read_balance",
    "typed_weight",
]


def protocol_makers() -> dict[str, str]:
    return {name: protocol.maker for name, protocol in PROTOCOLS.items()}


def balance_link(port: str, protocol: str, **settings: object) -> BalanceLink:
    """From the keys that a balance has in a lab file; one that is None is left out."""
    given = {key: value for key, value in settings.items() if value is not None}
    equipment = validated(Equipment, {"port": port, "protocol": protocol, **given}, Path())
    if not equipment.port:
        raise InputError(say("missing; add it"), "port")
    return _link(equipment)


def lab_balances(lab: Lab) -> dict[str, BalanceLink]:
    """The lab's equipment that has a port, by its id."""
    links = {name: _link(equipment) for name, equipment in lab.equipment.items() if equipment.port}
    # A port tells balances apart, and several can be in browsers.
    return {
        name: replace(link, port=f"{link.port}:{name}") if link.is_in_browser else link
        for name, link in links.items()
    }


def lab_balance(lab_file: Path, name: str | None = None) -> BalanceLink:
    """The balance of that id; without one, the lab's default balance or its only one with a port."""
    lab = load_lab(lab_file)
    links = lab_balances(lab)
    by_folded_id = {fold(key): link for key, link in links.items()}
    with located("equipment", lab_file):
        if not links:
            raise InputError(say("no balance has a port; add port and protocol to its entry"))
        if name is None and len(links) == 1:
            return next(iter(links.values()))
        wanted = fold(lab.default_equipment.get("balance", "") if name is None else name)
        if wanted in by_folded_id:
            return by_folded_id[wanted]
        if name is None:
            raise InputError(say("several balances have a port; name one of: {known}", known=list(links)))
        raise InputError(say("no balance with a port has this id: {detail}", detail=not_known(name, links)))


def _link(equipment: Equipment) -> BalanceLink:
    protocol = PROTOCOLS[str(equipment.protocol)]
    settings = asdict(protocol.factory_settings)
    for key, factory_value in settings.items():
        settings[key] = getattr(equipment, key) or factory_value
    return BalanceLink(
        equipment.port,
        protocol.name,
        LineSettings(**settings),
        equipment.trigger,
        equipment.time_limit,
        equipment.serial,
    )


def read_balance(
    balance: Balance, count: int = 1, *, on_refusal: Callable[[BalanceError], object] | None = None
) -> Iterator[BalanceReading]:
    """Stable weights as they come, with no taring.

    The print key is awaited without a limit. A press that gives no reading raises, unless `on_refusal` takes it.
    """
    for _ in range(count):
        yield balance.weigh() if balance.link.trigger == "ask" else _next_press(balance, on_refusal)


def _next_press(balance: Balance, on_refusal: Callable[[BalanceError], object] | None) -> BalanceReading:
    reading = None
    while reading is None:
        try:
            reading = balance.wait_for_print(1)
        except BalanceError as error:
            if error.trouble != "refused" or on_refusal is None or not balance.status.connected:
                raise
            on_refusal(error)
    return reading


def typed_weight(text: str) -> Quantity | None:
    """The weight in a line that a balance typed as keys, or None if the text is no balance's line."""
    line = recognise(text)
    # A person may mean a thousand and two by "1,002 mg".
    if line is None or is_ambiguous(narrow(text).strip().rstrip("µμumkg ")):
        return None
    if not line.is_reading:
        raise InputError(say("the balance marks this as {reason}; weigh again", reason=line.reason))
    return line.weight
