"""Try a balance's connection from the lab form."""

from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..people.roles import Permission
from ..workspace import Workspace
from .balance_claims import claim_for_a_trial
from .balances import lab_balances


def try_balance(workspace: Workspace, name: str) -> list[Message]:
    """What it answers. It is not tared, and its weight goes into no calibration."""
    workspace.require(Permission.MANAGE)
    link = lab_balances(workspace.lab_as_filed()).get(name)
    if link is None:
        raise InputError(say("enter its port and its protocol first"))
    claim_for_a_trial(workspace, link)
    balance = workspace.balances.get(link)
    status = balance.connect()
    said = [say("The balance is connected."), *filter(None, [status.mismatch])]
    if link.trigger == "ask":
        said.append(say("It shows {weight}.", weight=str(balance.weigh().weight)))
    return said
