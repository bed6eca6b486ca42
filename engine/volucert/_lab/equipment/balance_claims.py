"""A balance serves one calibration at a time, whichever bench or server asks."""

from typing import Literal

from sqlalchemy import bindparam, select

from ..._balance.link import BalanceLink
from ..._ground.messages import say
from ..database.chain import storable
from ..database.database import read
from ..database.tables import Row
from ..refusals import Conflict
from ..workspace import Workspace
from .tables import balance_claims

# Whose balance a calibration may take: a free one; also one that its own bench is using; or any.
Taking = Literal["free", "own_bench", "any"]
_CLAIM = select(balance_claims).where(balance_claims.c.port == bindparam("port"))


class BalanceInUse(Conflict):
    pass


def _claim_on(workspace: Workspace, link: BalanceLink) -> Row | None:
    return next(iter(read(workspace.database, _CLAIM, port=storable(link.port))), None)


def holds_balance(workspace: Workspace, name: str, link: BalanceLink) -> bool:
    claim = _claim_on(workspace, link)
    return claim is not None and (claim["calibration"], claim["server"]) == (name, workspace.balances.server)


def claim_balance(workspace: Workspace, name: str, link: BalanceLink, taking: Taking) -> None:
    """Raises BalanceInUse."""
    if taking == "free" and holds_balance(workspace, name, link):
        return
    with workspace.transaction() as database:
        claim = _claim_on(workspace, link)
        if claim and claim["calibration"] != name:
            _check_may_take(workspace, claim, taking)
            # It has been tared and loaded for other work.
            with workspace.worksheets.editing(name) as worksheet:
                worksheet.tared = False
        mine = {"calibration": name, "bench": workspace.bench.id, "server": workspace.balances.server}
        database.put(balance_claims, {"port": storable(link.port), **mine})


def claim_for_a_trial(workspace: Workspace, link: BalanceLink) -> None:
    """Raises BalanceInUse."""
    with workspace.transaction() as database:
        if claim := _claim_on(workspace, link):
            _check_may_take(workspace, claim, "free")
        mine = {"calibration": "", "bench": workspace.bench.id, "server": workspace.balances.server}
        database.put(balance_claims, {"port": storable(link.port), **mine})


def _check_may_take(workspace: Workspace, claim: Row, taking: Taking) -> None:
    if taking == "any" or (taking == "own_bench" and claim["bench"] == workspace.bench.id):
        return
    holder = workspace.worksheets.find(claim["calibration"])
    if holder is None or holder.state != "open" or holder.summary.entered >= holder.summary.expected:
        return
    raise BalanceInUse(
        say(
            "the balance is in use for another calibration ({instrument}); wait until that is finished, or take the balance over",
            instrument=holder.summary.description or holder.name,
        )
    )


def close_ports_claimed_elsewhere(workspace: Workspace) -> None:
    """A port can be open in one process only."""
    for balance in workspace.balances.all():
        claim = _claim_on(workspace, balance.link) if balance.status.connected else None
        if claim and claim["server"] != workspace.balances.server:
            balance.close()
