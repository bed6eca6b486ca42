"""Radwag. A command is acknowledged first, and answered after; the sign stands apart from the value."""

from ..grammar import WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

_REQUEST = r"(?:(?P<reply_to>SU?I?)\s*)?"
_COMMAND = r"(?P<reply_to>SU?I?|[TZ]I?|NB|BN|CU?[01])"

RADWAG = Protocol(
    name="radwag",
    maker="Radwag",
    factory_settings=LineSettings(),
    commands=Commands(stable_weight="S", tare="T", serial="NB"),
    names_replies=True,
    forms=(
        LineForm(LineKind.STABLE, rf"{_REQUEST}{WEIGHT}"),
        LineForm(LineKind.UNSTABLE, rf"{_REQUEST}\?\s*{WEIGHT}"),
        # An overload carries a number, which means nothing.
        LineForm(LineKind.OVERLOAD, rf"{_COMMAND}?\s*\^.*"),
        LineForm(LineKind.UNDERLOAD, rf"{_COMMAND}\s+v|(?:SU?I?\s*)?v\s*{WEIGHT}"),
        LineForm(LineKind.TARE, rf"(?P<reply_to>OT)\s*{WEIGHT}"),
        LineForm(LineKind.SERIAL, r'(?P<reply_to>NB)\s+A\s+"(?P<detail>[^"]*)"'),
        LineForm(LineKind.NOTE, r'(?P<reply_to>BN)\s+A\s+".*"'),
        LineForm(LineKind.ACKNOWLEDGEMENT, rf"{_COMMAND}\s+(?P<detail>[AD])"),
        LineForm(LineKind.BUSY, rf"{_COMMAND}\s+(?P<detail>[IE])"),
        LineForm(LineKind.ERROR, r"(?P<detail>ES)"),
    ),
    replies=Replies(
        stable="S A\nS    {minus}{digits:>9} {unit:<3}",
        printed="   {minus}{digits:>9} {unit:<3}",
        unstable="SI ? {minus}{digits:>9} {unit:<3}",
        overload="S A\nS ^",
        busy="S A\nS E",
        error="ES",
        tare_value="OT {digits:>9} {unit:<3}",
        tared="T A\nT D",
        serial='NB A "{serial}"',
        unknown_command="ES",
    ),
)
