"""One transaction. Every row that it writes is sealed by an entry of the history, in that same transaction."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import Connection, Executable, Table, bindparam, func, select

from .chain import Entry, Seal, entry_row, row_hash
from .tables import Row, history, is_sealed, key_column

_LATEST_ENTRY = select(history.c.id, history.c.hash).order_by(history.c.id.desc()).limit(1)


class _Statements(NamedTuple):
    get: Executable
    last_key: Executable
    insert: Executable
    update: Executable


@cache
def _statements(table: Table) -> _Statements:
    """Building a statement takes longer than running it."""
    key = key_column(table)
    is_it = key == bindparam("row_key")
    return _Statements(
        select(table).where(is_it), select(func.max(key)), table.insert(), table.update().where(is_it)
    )


class Transaction:
    def __init__(self, connection: Connection, *, writes: bool) -> None:
        self.connection, self.writes = connection, writes
        self._seals: list[Seal] = []

    def rows(self, statement: Executable, **parameters: object) -> list[Row]:
        found = self.connection.execute(statement, parameters)
        names = list(found.keys())
        return [dict(zip(names, row, strict=True)) for row in found.all()]

    def first(self, statement: Executable, **parameters: object) -> Row | None:
        return next(iter(self.rows(statement, **parameters)), None)

    def value(self, statement: Executable, **parameters: object) -> Any:
        return self.connection.execute(statement, parameters).scalar()

    def get(self, table: Table, key: object) -> Row | None:
        return self.first(_statements(table).get, row_key=key)

    def append(self, table: Table, row: Mapping[str, Any]) -> int:
        """To a table whose rows are numbered. Gives the number."""
        number: int = (self.value(_statements(table).last_key) or 0) + 1
        self.insert(table, {**row, "id": number})
        return number

    def insert(self, table: Table, row: Mapping[str, Any]) -> None:
        self.connection.execute(_statements(table).insert, row)
        self.adopt(table, row)

    def put(self, table: Table, row: Mapping[str, Any]) -> None:
        """Insert a row, or change the given columns of the one with its key."""
        column = key_column(table)
        old = self.get(table, row[column.name])
        if old is None:
            self.insert(table, row)
            return
        changed = {name: value for name, value in row.items() if value != old[name]}
        if changed:
            self.connection.execute(_statements(table).update, {**changed, "row_key": row[column.name]})
        self._seal(table, row[column.name], old, {**old, **row})

    def remove(self, table: Table, key: int | str) -> None:
        if old := self.get(table, key):
            self.connection.execute(table.delete().where(key_column(table) == key))
            self._seal(table, key, old, None)

    def adopt(self, table: Table, row: Mapping[str, Any]) -> None:
        """Seal a row that no entry has written yet."""
        self._seal(table, row[key_column(table).name], None, row)

    def _seal(self, table: Table, key: int | str, old: Row | None, new: Mapping[str, Any] | None) -> None:
        seal = Seal(table.name, key, row_hash(table, old), row_hash(table, new))
        if seal.before != seal.after and is_sealed(table):
            self._seals.append(seal)

    def record(self, entry: Entry) -> None:
        """Add to the history. The entry seals the rows that were written since the last one."""
        row = entry_row(entry, self._seals, self.latest_entry())
        self.connection.execute(_statements(history).insert, row)
        self._seals = []

    def latest_entry(self) -> Row | None:
        return self.first(_LATEST_ENTRY)

    def next_entry(self) -> int:
        """The number that the next entry will have."""
        latest = self.latest_entry()
        return int(latest["id"]) + 1 if latest else 1

    def commit(self) -> None:
        if self._seals:
            raise AssertionError(f"{self._seals[0].table} was changed with no entry in the history")
        self.connection.commit()
