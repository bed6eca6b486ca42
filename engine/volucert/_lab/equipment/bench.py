"""A bench: one browser, and the balance beside it."""

from dataclasses import dataclass

from ..._record import Equipment, Lab


@dataclass(frozen=True)
class Bench:
    """`balance` is an id in the lab file. At this bench it takes the place of the lab's default."""

    id: str = ""
    balance: str = ""


def balances_of(lab: Lab) -> dict[str, Equipment]:
    """Those that a bench can choose."""
    default = lab.default_equipment.get("balance")
    return {
        name: one
        for name, one in lab.equipment.items()
        if one.role == "balance" or one.port or name == default
    }


def lab_at(bench: Bench, lab: Lab) -> Lab:
    if bench.balance not in balances_of(lab):
        return lab
    return lab.model_copy(update={"default_equipment": {**lab.default_equipment, "balance": bench.balance}})
