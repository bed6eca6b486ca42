"""The roles, and what each allows."""

from collections.abc import Iterable
from enum import Enum

from ..._ground.errors import InputError, located
from ..._ground.messages import say
from ..._ground.validation import choose

ROLE_LABELS = {
    "viewer": say("Viewer"),
    "technician": say("Technician"),
    "approver": say("Approver"),
    "manager": say("Manager"),
}


class Permission(Enum):
    READ = "read"
    CALIBRATE = "calibrate"
    ENTER_ORDERS = "enter_orders"
    ISSUE = "issue"  # where the lab needs no review
    RETURN = "return"  # a technician takes back, and an approver sends back
    SIGN = "sign"
    WITHDRAW = "withdraw"
    MANAGE = "manage"


ROLES_WITH = {
    Permission.READ: tuple(ROLE_LABELS),
    Permission.CALIBRATE: ("technician",),
    Permission.ENTER_ORDERS: ("technician", "manager"),
    Permission.ISSUE: ("technician", "approver"),
    Permission.RETURN: ("technician", "approver"),
    Permission.SIGN: ("approver",),
    Permission.WITHDRAW: ("approver", "manager"),
    Permission.MANAGE: ("manager",),
}


def checked_roles(typed: Iterable[str]) -> tuple[str, ...]:
    with located("role"):
        chosen = {choose(role, ROLE_LABELS) for role in typed}
        if not chosen:
            raise InputError(say("choose at least one role"))
    return tuple(role for role in ROLE_LABELS if role in chosen)
