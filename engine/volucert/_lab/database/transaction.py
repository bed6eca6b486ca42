"""One transaction. Every row that it writes is sealed by an entry of the history, in that same transaction."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, Executable, Table, func, select

from .chain import Entry, Seal, entry_row, row_hash
from .tables import Row, history, key_column


class Transaction:
    def __init__(self, connection: Connection, *, writes: bool) -> None:
        self.connection, self.writes = connection, writes
        self._seals: list[Seal] = []

    def rows(self, statement: Executable) -> list[Row]:
        return [dict(row) for row in self.connection.execute(statement).mappings()]

    def first(self, statement: Executable) -> Row | None:
        return next(iter(self.rows(statement)), None)

    def value(self, statement: Executable) -> Any:
        return self.connection.execute(statement).scalar()

    def get(self, table: Table, key: object) -> Row | None:
        return self.first(select(table).where(key_column(table) == key))

    def append(self, table: Table, row: Mapping[str, Any]) -> int:
        """To a table whose rows are numbered. Gives the number."""
        number: int = (self.value(select(func.max(table.c.id))) or 0) + 1
        self.insert(table, {**row, "id": number})
        return number

    def insert(self, table: Table, row: Mapping[str, Any]) -> None:
        self.connection.execute(table.insert(), row)
        self.adopt(table, row)

    def put(self, table: Table, row: Mapping[str, Any]) -> None:
        """Insert a row, or change the given columns of the one with its key."""
        column = key_column(table)
        old = self.get(table, row[column.name])
        if old is None:
            self.insert(table, row)
            return
        self.connection.execute(table.update().where(column == row[column.name]), row)
        seal = Seal(table.name, row[column.name], row_hash(table, old), row_hash(table, {**old, **row}))
        if seal.before != seal.after:
            self._seals.append(seal)

    def remove(self, table: Table, key: int | str) -> None:
        if old := self.get(table, key):
            self.connection.execute(table.delete().where(key_column(table) == key))
            self._seals.append(Seal(table.name, key, row_hash(table, old), ""))

    def adopt(self, table: Table, row: Mapping[str, Any]) -> None:
        """Seal a row that no entry has written yet."""
        self._seals.append(Seal(table.name, row[key_column(table).name], "", row_hash(table, row)))

    def record(self, entry: Entry) -> None:
        """Add to the history. The entry seals the rows that were written since the last one."""
        self.connection.execute(history.insert(), entry_row(entry, self._seals, self.latest_entry()))
        self._seals = []

    def latest_entry(self) -> Row | None:
        return self.first(select(history.c.id, history.c.hash).order_by(history.c.id.desc()).limit(1))

    def next_entry(self) -> int:
        """The number that the next entry will have."""
        latest = self.latest_entry()
        return int(latest["id"]) + 1 if latest else 1

    def commit(self) -> None:
        if self._seals:
            raise AssertionError(f"{self._seals[0].table} was changed with no entry in the history")
        self.connection.commit()
