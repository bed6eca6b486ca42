"""Ohaus: Adventurer, Defender, Explorer, Navigator and Ranger."""

from ..._ground.messages import say
from ..grammar import CLOCK, DATE, WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

_TIME = rf"(?:\s+(?P<time>{CLOCK}))?"
_MARK = r"(?:\s+(?P<basis>G|B|NET|N))?"

OHAUS = Protocol(
    name="ohaus",
    maker="Ohaus",
    factory_settings=LineSettings(),
    commands=Commands(stable_weight="SP", tare="T", serial="PSN"),
    bare_serial=True,
    prints_result_twice=True,
    narrowest_padded_field=8,  # Defender
    also_unstable=say("“?” may also mean that the weight is below the minimum weight in the balance's menu"),
    forms=(
        LineForm(LineKind.STABLE, rf"{WEIGHT}{_MARK}{_TIME}"),
        LineForm(LineKind.STABLE, rf"(?P<basis>(?i:Net|Gross)):?\s*{WEIGHT}(?:\s+(?:G|B|NET|N))?"),
        LineForm(LineKind.STABLE, rf"(?i:Result):?\s*{WEIGHT}{_MARK}"),
        LineForm(LineKind.UNSTABLE, rf"(?:[A-Za-z]+:?\s*)?{WEIGHT}\s*\?\s*(?:[A-Z]{{1,3}})?{_TIME}"),
        LineForm(LineKind.TARE, rf"(?:(?i:Tare):?\s*)?{WEIGHT}\s+P?T{_TIME}"),
        LineForm(LineKind.TARE, rf"(?i:Tare):?\s*{WEIGHT}"),
        LineForm(LineKind.ACKNOWLEDGEMENT, r"OK!?"),
        # ES is an unknown command, and on an Explorer also a weight that did not settle.
        LineForm(LineKind.BUSY, r"(?P<detail>ES)"),
        LineForm(LineKind.NOTE, rf"{DATE}(?:\s+{CLOCK})?|{CLOCK}"),
    ),
    replies=Replies(
        stable="{value:>11} {unit}",
        unstable="{value:>11} {unit} ?",
        # The manuals give no line for an overload or a fault.
        overload="Err 8.3",
        busy="ES",
        error="Err 8.1",
        tare_value="{value:>11} {unit} T",
        tared="OK!",
        serial="{serial}",
        unknown_command="ES",
    ),
)
