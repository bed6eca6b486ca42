"""A&D's standard, CSV, DP and KF formats."""

from ..grammar import CLOCK, DATE, NUMBER, UNIT, VALUE, WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

# In CSV an ID, a number, the date and the time may lead. With a decimal comma, ";" parts the fields.
_LEADING = rf"(?:[\w .-]{{1,16}}[,;]){{0,3}}?(?:(?P<time>{DATE}[,;]{CLOCK}|{DATE}|{CLOCK})[,;])?"
_FIELDS = rf"[,;]\s*{NUMBER}[,;]?\s*{UNIT}"
_SIGNED = rf"(?P<sign>[-+])\s*{VALUE}"

A_AND_D = Protocol(
    name="and",
    maker="A&D",
    factory_settings=LineSettings(baud=2400, data_bits=7, parity="even"),
    # Every model has R (re-zero); few have T.
    commands=Commands(stable_weight="S", tare="R", serial="?SN", cancel="C"),
    forms=(
        LineForm(LineKind.STABLE, rf"{_LEADING}(?:ST|QT){_FIELDS}"),
        LineForm(LineKind.UNSTABLE, rf"{_LEADING}US{_FIELDS}"),
        LineForm(LineKind.UNDERLOAD, rf"{_LEADING}OL[,;]\s*-.*|-\s*E|L"),
        LineForm(LineKind.OVERLOAD, rf"{_LEADING}OL[,;].*|E|H"),
        LineForm(LineKind.TARE, rf"(?:PT|TR|T ){_FIELDS}"),
        # DP
        LineForm(LineKind.STABLE, rf"(?:WT|QT)\s*{WEIGHT}"),
        LineForm(LineKind.UNSTABLE, rf"US\s*{WEIGHT}"),
        # NU has no unit and no mark of stability. MT's header differs between a command and the key.
        LineForm(LineKind.OTHER_FORMAT, rf"[-+](?:[\d.,]{{8}}|0[\d.,]{{8}})|SD?\s+{WEIGHT}"),
        # KF: no header, no sign at zero, and no unit while unsettled
        LineForm(LineKind.STABLE, rf"{_SIGNED}\s+{UNIT}"),
        LineForm(LineKind.STABLE, rf"(?P<value>0[.,]0{{1,9}})\s+{UNIT}"),
        LineForm(LineKind.UNSTABLE, _SIGNED),
        LineForm(LineKind.ACKNOWLEDGEMENT, r"\x06+"),
        LineForm(LineKind.BUSY, r"EC,\s*(?P<detail>E02|E11)"),
        LineForm(LineKind.ERROR, r"EC,\s*(?P<detail>E\d\d?)"),
        LineForm(LineKind.SERIAL, r"SN,(?P<detail>.*)"),
        LineForm(LineKind.NOTE, rf"(?:TN|ID),.*|No\.\s*\d+|{DATE}|{CLOCK}"),
    ),
    replies=Replies(
        stable="ST,{sign}{digits:0>8}{unit:>3}",
        unstable="US,{sign}{digits:0>8}{unit:>3}",
        overload="OL,+9999999E+19",
        busy="EC,E02",
        error="EC,E00",
        tare_value="PT,{sign}{digits:0>8}{unit:>3}",
        serial="SN,{serial}",
    ),
)
