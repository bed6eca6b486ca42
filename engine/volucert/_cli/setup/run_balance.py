"""Read a balance at the terminal."""

import json
import sys
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path

from ..._ground.errors import InputError, excerpt, gathered
from ..._ground.messages import say
from ..._lab.equipment.balances import (
    Balance,
    BalanceLink,
    BalanceReading,
    balance_link,
    lab_balance,
    read_balance,
)
from ..terminal.console import line, remark, report


def link_from_flags(given: Mapping[str, object], lab: Path | None, name: str | None) -> BalanceLink:

    keys = asdict(lab_balance(lab, name)) if lab else {}
    keys.update(keys.pop("settings", {}))
    keys.update(given)
    if "port" not in keys or "protocol" not in keys or (name and not lab):
        raise InputError(say("give --port and --protocol, or --lab with a lab file that has them"))
    try:
        return balance_link(str(keys.pop("port")), str(keys.pop("protocol")), **keys)
    except InputError as error:
        flagged = [replace(one, field="--" + one.field.replace("_", "-")) for one in error.problems]
        raise gathered(flagged) from None


def print_readings(link: BalanceLink, count: int, as_json: bool) -> None:
    with Balance(link) as balance:
        _introduce(balance)
        _print_each(balance, count, as_json)


def _introduce(balance: Balance) -> None:

    mismatch = balance.connect().mismatch
    if mismatch:
        remark(mismatch)
    if balance.link.trigger == "print_key":
        remark(say("Press the balance's print key for each weight."))


def _print_each(balance: Balance, count: int, as_json: bool) -> None:
    readings = []
    try:
        for reading in read_balance(balance, count, on_refusal=report):
            readings.append(reading)
            _report_set_aside(reading)
            if not as_json:
                line(reading.weight.shown())
                sys.stdout.flush()
    except BaseException:
        # Standard output stays empty for the program, and the weights are not lost to the user.
        if as_json and readings:
            remark(say("Read before this: {weights}", weights=[one.weight.shown() for one in readings]))
        raise
    if as_json:
        print(json.dumps({"readings": [{"mg": one.mg, "line": one.line} for one in readings]}, indent=2))


def _report_set_aside(reading: BalanceReading) -> None:

    for other in {other.text: other for other in reading.set_aside}.values():
        reason = other.reason or say("not the weight that was asked for")
        remark(say("Set aside: “{line}” ({reason})", line=excerpt(other.text.strip()), reason=reason))
