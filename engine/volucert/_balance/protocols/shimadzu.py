"""Shimadzu: AUW and AP. A line ends in CR alone, and need not say whether it is stable."""

from ..grammar import WEIGHT, LineForm
from ..lines import LineKind
from ..protocol import Commands, LineSettings, Protocol, Replies

SHIMADZU = Protocol(
    name="shimadzu",
    maker="Shimadzu",
    factory_settings=LineSettings(baud=1200, handshake="rtscts"),
    # D07 answers at once, and marks stability. Not every model has D08, which waits.
    commands=Commands(stable_weight="D07", tare="T", cancel="D09", ending="\r"),
    marks_stability=False,
    forms=(
        LineForm(LineKind.STABLE, rf"S?\s*{WEIGHT}"),
        LineForm(LineKind.UNSTABLE, rf"U\s*{WEIGHT}"),
        LineForm(LineKind.UNDERLOAD, r"[SU]?\s*-\s*[Oo]L"),
        LineForm(LineKind.OVERLOAD, r"[SU]?\s*[Oo]L"),
    ),
    replies=Replies(
        stable="S{minus}{digits:>9}{unit:<2}",
        printed="{minus}{digits:>9}{unit:<2}",
        unstable="U{minus}{digits:>9}{unit:<2}",
        overload="     OL     ",
        # The manuals give no line for these three.
        busy="",
        error="",
        tare_value="",
    ),
)
