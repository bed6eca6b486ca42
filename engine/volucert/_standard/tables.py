"""Tables keyed by any names, each with its kind of look-up."""

import itertools
import math
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from .._ground.errors import InputError, located
from .._ground.formula import Missing, Value, compare, is_array, plain
from .._ground.quantities import Quantity, parse_quantity, units_like
from .._ground.validation import Unit
from .entry_types import Name, Titled, Words

MAX_ROWS = 10_000
NO_VALUE = "-"
_ROW = "row number"  # no column can have this name


class Band(NamedTuple):
    low: float
    low_open: bool
    high: float
    high_closed: bool

    def holds(self, value: Value) -> Value:
        return compare(value, ">" if self.low_open else ">=", self.low) & compare(
            value, "<=" if self.high_closed else "<", self.high
        )

    def __str__(self) -> str:
        edges = []
        if self.low > -math.inf:
            edges.append(f"{'above' if self.low_open else 'from'} {self.low:g}")
        if self.high < math.inf:
            edges.append(f"{'to' if self.high_closed else 'below'} {self.high:g}")
        return " ".join(edges)


class Table(Titled):
    columns: list[Name] = Field(min_length=2, max_length=50)
    keys: dict[Name, Literal["exact", "band", "next_larger", "next_smaller", "interpolated"]] = Field(
        min_length=1, max_length=6
    )
    units: dict[Name, Unit] = {}
    labels: dict[Name, Words] = Field(
        {}, description="Headings of the value columns, for those who read the table."
    )
    rows: list[list[Any]] = Field(min_length=1, max_length=MAX_ROWS)
    gaps: bool = Field(False, description="The bands are meant to leave gaps.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if stray := [name for name in (*self.keys, *self.units, *self.labels) if name not in self.columns]:
            raise InputError(
                f'"{stray[0]}" is in keys, units or labels, but not among the columns', "columns"
            )
        if len(set(self.columns)) < len(self.columns):
            raise InputError("a column is named twice", "columns")
        for key, lower, upper in self._neighbours(self.tree):
            if lower.high > upper.low or (
                lower.high == upper.low and lower.high_closed and not upper.low_open
            ):
                raise InputError(
                    f"the bands of {key} overlap: '{lower}' and '{upper}'; let one end where the other starts",
                    "rows",
                )
        return self

    def band_gaps(self) -> Iterator[tuple[str, Band, Band]]:
        for key, lower, upper in [] if self.gaps else self._neighbours(self.tree):
            if lower.high < upper.low or (upper.low_open and not lower.high_closed):
                yield key, lower, upper

    def key_cells(self) -> Iterator[tuple[int, str, object]]:
        """Each value that a row gives for a key, with the row's number and the key."""
        for number, row in enumerate(self.rows, 1):
            for key in self.keys:
                cell = row[self.columns.index(key)]
                for item in cell if isinstance(cell, list) else [cell]:
                    yield number, key, item

    def _neighbours(self, node: Any, depth: int = 0) -> Iterator[tuple[str, Band, Band]]:
        if depth < len(self.keys):
            key, lookup = list(self.keys.items())[depth]
            if lookup == "band":
                yield from ((key, lower, upper) for lower, upper in itertools.pairwise(node))
            for child in node.values():
                yield from self._neighbours(child, depth + 1)

    @cached_property
    def tree(self) -> dict[Any, Any]:
        """Rows nested by key, in order and in base units."""
        leaves: list[tuple[tuple[Any, ...], int, dict[str, Any]]] = []
        for number, row in enumerate(self.rows, 1):
            with located(f"rows[{number}]"):
                if len(row) != len(self.columns):
                    raise InputError(f"has {len(row)} cells for {len(self.columns)} columns")
                cells = dict(zip(self.columns, row, strict=True))
                values = {
                    name: self._cell(name, cell)
                    for name, cell in cells.items()
                    if name not in self.keys and cell != NO_VALUE
                }
                values[_ROW] = float(number)
                for path in itertools.product(*[self._key_cells(key, cells[key]) for key in self.keys]):
                    leaves.append((path, number, values))
                    if len(leaves) > MAX_ROWS:
                        raise InputError(f"the table stands for more than {MAX_ROWS} rows")
        tree: dict[Any, Any] = {}
        for path, number, values in sorted(
            leaves, key=lambda leaf: [(isinstance(key, str), key) for key in leaf[0]]
        ):
            node = tree
            for key in path[:-1]:
                node = node.setdefault(key, {})
            if node.setdefault(path[-1], values) is not values:
                raise InputError("has the same keys as an earlier row; remove one", f"rows[{number}]")
        return tree

    def _number(self, column: str, cell: object) -> float:
        if isinstance(cell, str):
            raise InputError(f"{column} must be a number here, with no quotes; its unit goes in units")
        unit = self.units.get(column, "")
        return Quantity(parse_quantity(cell).number, unit).to(units_like(unit)[0])

    def _cell(self, column: str, cell: object) -> str | float:
        if isinstance(cell, bool):
            return float(cell)
        if isinstance(cell, str) and column not in self.units:
            return cell
        return self._number(column, cell)

    def _key_cells(self, key: str, cell: object) -> list[Any]:
        if self.keys[key] == "exact":
            return [self._cell(key, item) for item in (cell if isinstance(cell, list) else [cell])]
        if self.keys[key] != "band":
            return [self._number(key, cell)]
        if (
            not isinstance(cell, dict)
            or not cell
            or set(cell) - {"from", "above", "to", "below"}
            or {"from", "above"} <= set(cell)
            or {"to", "below"} <= set(cell)
        ):
            raise InputError(
                f"{key} must be a band such as {{ above = 3, to = 5 }}, with from or above, and to or below"
            )
        edges = {name: self._number(key, edge) for name, edge in cell.items()}
        band = Band(
            edges.get("from", edges.get("above", -math.inf)),
            "above" in edges,
            edges.get("to", edges.get("below", math.inf)),
            "to" in edges,
        )
        if band.low > band.high:
            raise InputError(f"the band '{band}' ends before it starts")
        return [band]

    @cached_property
    def keyed_rows(self) -> list[dict[str, list[Any]]]:
        """For each row, what it has under each key: numbers in base units, texts or bands."""
        return [
            {key: self._key_cells(key, row[self.columns.index(key)]) for key in self.keys}
            for row in self.rows
        ]

    def rows_at(self, keys: list[Value]) -> frozenset[int]:
        """The number of the row that fits, or those of the two that are interpolated. Raises Missing."""
        number = self.look_up(_ROW, keys)
        return frozenset((math.floor(number + 1e-9), math.ceil(number - 1e-9)))

    def look_up(self, column: str, keys: list[Value]) -> Value:
        """Raises Missing where no row fits. In an array, the elements without a row are NaN."""
        return _descend(self.tree, list(zip(self.keys.values(), keys, strict=True)), column)


def _descend(node: dict[Any, Any], keys: list[tuple[str, Value]], column: str) -> Value:
    if not keys:
        if column not in node:
            raise Missing
        return node[column]
    (lookup, key), rest = keys[0], keys[1:]
    if lookup == "exact" and isinstance(key, str | float) and key in node:  # the usual case, kept short
        return _descend(node[key], rest, column)
    result: Value = None
    for fits, lower, upper in _candidates(list(node), lookup, key):
        if not (fits.any() if is_array(fits) else fits):
            continue
        value = _descend(node[lower], rest, column)
        if upper != lower:
            value = value + (_descend(node[upper], rest, column) - value) * (key - lower) / (upper - lower)
        if not is_array(fits):
            return value
        result = np.where(fits, value, np.nan if result is None else result)
    if result is None:
        raise Missing
    return result


def _candidates(cells: list[Any], lookup: str, key: Value) -> Iterator[tuple[Value, Any, Any]]:
    """Whether each row fits the key, with the row, or with the two rows to interpolate between."""
    if lookup == "interpolated" and len(cells) > 1:
        first, last = (
            max(0, min(bisect_right(cells, edge(plain(key))) - 1, len(cells) - 2))
            for edge in (np.min, np.max)
        )
        for lower, upper in itertools.pairwise(cells[first : last + 2]):
            yield Band(lower, False, upper, True).holds(key), lower, upper
        return
    if lookup == "next_smaller":
        for cell, following in itertools.pairwise([*cells, math.inf]):
            yield Band(cell, False, following, False).holds(key), cell, cell
        return
    previous = -math.inf
    for cell in cells:
        if lookup == "next_larger":
            yield Band(previous, True, cell, True).holds(key), cell, cell
            previous = cell
        elif lookup == "band":
            yield cell.holds(key), cell, cell
        else:
            yield compare(key, "==", cell), cell, cell
