"""What a plain-text report is made of."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Paragraph:
    """`verdict` gives it that verdict's colour."""

    text: object = ""
    indent: int = 0
    bold: bool = False
    verdict: str | None = None


@dataclass(frozen=True)
class TextTable:
    """`left` are the columns of text. The first `keys` columns tell the rows apart."""

    headings: Sequence[object]
    rows: Sequence[Sequence[object]]
    left: Sequence[int] = ()
    indent: int = 0
    keys: int = 1


Block = Paragraph | TextTable
BLANK = Paragraph()
