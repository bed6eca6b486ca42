"""Pass bytes between a calibration's balance and the page that has its port open."""

from ...._balance.relay import Relay
from ...._ground.errors import InputError
from ...._ground.messages import say
from ...equipment.balance_claims import claim_balance
from ...equipment.balances import Balance
from ...refusals import Conflict
from ...workspace import Workspace
from ..worksheet.worksheet import OUT_OF_DATE
from .key_presses import balance_of

_WAIT_SECONDS = 2.0
_NOT_CONNECTED = say("the balance was unplugged or switched off; connect it again, and go on")


def port_settings(balance: Balance | None) -> dict[str, object] | None:
    """As Web Serial names them. None unless the balance is reached through the browser."""
    if balance is None or not balance.link.is_in_browser:
        return None
    settings = balance.link.settings
    return {
        "name": balance.link.port,
        "baudRate": settings.baud,
        "dataBits": settings.data_bits,
        "parity": settings.parity,
        "stopBits": settings.stop_bits,
        "flowControl": "hardware" if settings.handshake == "rtscts" else "none",
    }


def open_relay(workspace: Workspace, name: str) -> str:
    """Gives its id, which only this page knows."""
    balance = balance_of(workspace, workspace.worksheets.get(name))
    if balance is None or not balance.link.is_in_browser:
        raise InputError(OUT_OF_DATE)
    claim_balance(workspace, name, balance.link, "own_bench")
    return balance.new_relay().id


def bytes_from_balance(workspace: Workspace, relay_id: str, offset: int, data: bytes) -> None:
    _relay(workspace, relay_id).deliver(offset, data)


def bytes_for_balance(workspace: Workspace, relay_id: str) -> bytes:
    """Waits for a moment, and is to be called again."""
    return _relay(workspace, relay_id).collect(_WAIT_SECONDS)


def close_relay(workspace: Workspace, relay_id: str) -> None:
    _relay(workspace, relay_id).lose()


def _relay(workspace: Workspace, relay_id: str) -> Relay:
    for balance in workspace.balances.all():
        relay = balance.relay
        if relay and relay.id == relay_id and not relay.is_lost:
            return relay
    raise Conflict(_NOT_CONNECTED)
