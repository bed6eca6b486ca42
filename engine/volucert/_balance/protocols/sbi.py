"""Sartorius's SBI: 16 characters, or 22 with a label first."""

from ..grammar import CLOCK, DATE, NUMBER, WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

_LABEL = r"(?:(?P<basis>N[12]?|G#?|B)(?=[\s+-])\s*)?"
_STATUS = r"(?:Stat\s+)?"

SBI = Protocol(
    name="sbi",
    maker="Sartorius",
    # Current models. CP and Master have 1200 baud and 7 bits.
    # RTS is raised all the same, and a cable without CTS then works too.
    factory_settings=LineSettings(parity="odd"),
    # ESC T tares on every model; older ones lack ESC U.
    commands=Commands(stable_weight="\x1bP", tare="\x1bT", serial="\x1bx2_"),
    bare_serial=True,
    forms=(
        LineForm(LineKind.STABLE, rf"{_LABEL}{WEIGHT}"),
        # A missing unit is the only sign of an unsettled weight.
        LineForm(LineKind.UNSTABLE, rf"{_LABEL}{NUMBER}"),
        LineForm(LineKind.TARE, rf"P?T[12]?(?=[\s+-])\s*{WEIGHT}"),
        LineForm(LineKind.OVERLOAD, rf"{_STATUS}(?:High|HH?)"),
        LineForm(LineKind.UNDERLOAD, rf"{_STATUS}(?:Low|LL?)"),
        LineForm(LineKind.BUSY, rf"{_STATUS}(?:--|C|Cal\.\s?(?:Int|Ext)\.?)"),
        LineForm(LineKind.ERROR, rf"{_STATUS}(?P<detail>(?i:(?:(?:APP|DIS|PRT)[.\s]?)?ERR\b).*)"),
        LineForm(LineKind.STANDBY, r"Stat\s+OFF"),
        LineForm(LineKind.BUSY, r"Stat(?:\s.*)?"),
        LineForm(LineKind.NOTE, rf"(?:[SL] ?)?ID\s.*|Time:?\s.*|{DATE}(?:\s+{CLOCK})?|{CLOCK}"),
    ),
    replies=Replies(
        stable="N     {sign}{digits:>9} {unit:<3}",
        unstable="N     {sign}{digits:>9}    ",
        overload="Stat        High    ",
        busy="Stat     Cal.Int.   ",
        error="Stat     ERR 101    ",
        tare_value="T1    {sign}{digits:>9} {unit:<3}",
        serial="{serial}",
    ),
)
