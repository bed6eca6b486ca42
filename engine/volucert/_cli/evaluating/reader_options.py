"""Options of the commands that read a weighing file."""

from pathlib import Path
from typing import Annotated

from typer import Option

Row = Annotated[
    list[str] | None,
    Option(metavar="ROW=MEANING", help='What a row is: 5=delivery, 2=heading, 9=ignore, "12=50 uL".'),
]
Readings = Annotated[
    list[str] | None,
    Option(metavar="CELLS", help='Read these cells and nothing else: B6:B15, or "B6:B15=50 uL". Repeatable.'),
]
Hidden = Annotated[str | None, Option(metavar="HOW", help="Hidden rows, columns and sheets: read or skip.")]
Repeats = Annotated[
    str | None, Option(metavar="HOW", help="Equal weights in a row: keep them all, or count them once.")
]
Liquid = Annotated[str | None, Option(metavar="water", help="It was water, whatever the file seems to say.")]
Profile = Annotated[Path | None, Option(metavar="FILE", help="Read the table by this profile.")]
SaveProfile = Annotated[
    Path | None, Option(metavar="FILE", help="Also save the table's layout, for the next file like it.")
]
