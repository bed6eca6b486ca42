"""The commands that talk to a balance."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from .. import options as o

_FACTORY = "[default: the maker's]"


def read(
    port: Annotated[
        str | None, Option("--port", metavar="PORT", help="COM3, /dev/ttyUSB0 or socket://host:port.")
    ] = None,
    protocol: Annotated[
        str | None, Option(metavar="P", help="mt-sics, sbi, and, ohaus, radwag, shimadzu or kcp.")
    ] = None,
    count: Annotated[int, Option(metavar="N", min=1, max=100_000, help="How many weights.")] = 1,
    print_key: Annotated[
        bool, Option("--print-key", help="Wait for the balance's print key, and do not ask.")
    ] = False,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="The seconds that a weight may take. [default: 20]")
    ] = None,
    baud: Annotated[int | None, Option(metavar="N", help=_FACTORY)] = None,
    data_bits: Annotated[int | None, Option(metavar="N", help=f"7 or 8. {_FACTORY}")] = None,
    parity: Annotated[str | None, Option(metavar="P", help=f"none, even or odd. {_FACTORY}")] = None,
    stop_bits: Annotated[int | None, Option(metavar="N", help=f"1 or 2. {_FACTORY}")] = None,
    handshake: Annotated[
        str | None, Option(metavar="H", help=f"none, xonxoff, rtscts or dsrdtr. {_FACTORY}")
    ] = None,
    lab: Annotated[
        Path | None, Option(metavar="FILE", help="Take what is not given here from this lab file.")
    ] = None,
    balance: Annotated[str | None, Option(metavar="ID", help="Which of the lab file's balances.")] = None,
    as_json: o.Json = False,
    lang: o.Lang = "en",
) -> None:
    """Ask for stable weights and print them. The balance is not tared."""
    from ..terminal.console import use_language
    from .run_balance import link_from_flags, print_readings

    use_language(lang)
    flags = {
        "port": port,
        "protocol": protocol,
        "trigger": "print_key" if print_key else None,
        "time_limit": time_limit,
        "baud": baud,
        "data_bits": data_bits,
        "parity": parity,
        "stop_bits": stop_bits,
        "handshake": handshake,
    }
    given = {key: value for key, value in flags.items() if value is not None}
    print_readings(link_from_flags(given, lab, balance), count, as_json)


def ports(as_json: o.Json = False, lang: o.Lang = "en") -> None:
    """List this computer's serial and USB ports. None is opened."""
    from ..._ground.messages import say
    from ..._lab.equipment.balances import list_ports
    from ..terminal.console import line, table, use_language

    use_language(lang)
    found = list_ports()
    if as_json:
        print(json.dumps({"ports": [asdict(port) for port in found]}, indent=2))
    elif found:
        rows = [(port.device, port.description) for port in found]
        table([say("Port"), say("Description")], rows, left=(0, 1))
    else:
        line(say("No serial or USB port was found. Plug the balance in, and install its maker's USB driver."))


def add_commands(app: Typer) -> None:
    group = Typer(help="Read a balance, or find its port.", no_args_is_help=True, rich_markup_mode=None)
    group.command()(read)
    group.command()(ports)
    app.add_typer(group, name="balance")
