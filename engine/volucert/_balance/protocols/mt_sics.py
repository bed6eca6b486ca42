"""Mettler Toledo's MT-SICS."""

from ..grammar import WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

MT_SICS = Protocol(
    name="mt-sics",
    maker="Mettler Toledo",
    factory_settings=LineSettings(handshake="xonxoff"),
    # "@" would cancel a request, but it may clear the tare too.
    commands=Commands(stable_weight="S", tare="T", serial="I4"),
    names_replies=True,
    quiet_time=0.04,
    forms=(
        LineForm(LineKind.STABLE, rf"(?P<reply_to>S)\s+S\s+{WEIGHT}"),
        LineForm(LineKind.UNSTABLE, rf"(?P<reply_to>S)\s+D\s+{WEIGHT}"),
        LineForm(LineKind.ERROR, r"(?P<reply_to>S)\s+[SD]\s+Error\s*(?P<detail>.*)"),
        LineForm(LineKind.TARE, rf"(?P<reply_to>T[AI]?)\s+[SDA]\s+{WEIGHT}"),
        # From the print key
        LineForm(LineKind.STABLE, rf"(?P<basis>[NG])\s+{WEIGHT}"),
        LineForm(LineKind.TARE, rf"T\s+{WEIGHT}"),
        LineForm(LineKind.BUSY, r"(?P<reply_to>S|[TZ]I?|TAC?|I\d\d?)\s+I"),
        LineForm(LineKind.OVERLOAD, r"(?P<reply_to>S|[TZ]I?)\s+\+"),
        LineForm(LineKind.UNDERLOAD, r"(?P<reply_to>S|[TZ]I?)\s+-"),
        LineForm(LineKind.ACKNOWLEDGEMENT, r"(?P<reply_to>[TZ]I?|TAC)\s+[ASD]"),
        LineForm(LineKind.SERIAL, r'(?P<reply_to>I4)\s+A\s+"?(?P<detail>[^"]*)"?'),
        LineForm(LineKind.NOTE, r"(?P<reply_to>I\d\d?)\s+[AB]\s.*"),
        LineForm(LineKind.ERROR, r"(?P<detail>E[STL])"),
    ),
    replies=Replies(
        stable="S S {value:>10} {unit}",
        unstable="S D {value:>10} {unit}",
        overload="S +",
        busy="S I",
        error="S S  Error 10t",
        tare_value="T S {value:>10} {unit}",
        tared="T S {value:>10} {unit}",
        serial='I4 A "{serial}"',
        unknown_command="ES",
    ),
)
