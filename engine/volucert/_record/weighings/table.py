"""A sheet divided into what is above its table, its heading and its body, with each column's role."""

from dataclasses import dataclass

from .grid import Row
from .headers import Heading


@dataclass(frozen=True)
class Layout:
    above: list[Row]
    header: Row | None
    body: list[Row]
    columns: dict[int, Heading]
    stated: frozenset[int] = frozenset()
    row_by_row: bool = False
    one_series: bool = False

    def having(self, *roles: str) -> list[int]:
        return [index for index, column in self.columns.items() if column.role in roles]
