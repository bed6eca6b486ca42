"""Read a column that says which weights had settled."""

from ...._ground.messages import say
from ...cells.grid import Row, text_of
from ...layout.column_roles.label_columns import says_unstable
from ...layout.sheet_table import SheetTable
from ...questions import about_row, quoted
from ...vocabulary import is_answer


class Stability:
    def __init__(self, table: SheetTable) -> None:
        self._meanings: dict[int, dict[str, bool | None]] = {}
        for column in table.having("stable", "unstable"):
            marks = {text_of(row.at(column)) for row in table.body} - {""}
            meanings = {mark: _means_unstable(mark, table.role_of(column)) for mark in marks}
            # Where only one kind of row is marked, an empty cell is the other kind.
            kinds = set(meanings.values()) - {None}
            meanings[""] = None if len(kinds) > 1 else kinds == {False}
            self._meanings[column] = meanings

    def is_unstable(self, row: Row, column: int | None) -> bool:
        if column is None:
            return False
        meaning = self._meanings[column][text_of(row.at(column))]
        if meaning is None:
            finding = say(
                "“{mark}” does not say whether this reading was stable", mark=quoted(row.at(column))
            )
            raise about_row(finding, row, "delivery", column=column)
        return meaning


def _means_unstable(mark: str, role: str) -> bool | None:
    if says_unstable(mark):
        return True
    if is_answer(mark, "stable"):
        return False
    if is_answer(mark, "yes") or is_answer(mark, "no"):
        return is_answer(mark, "yes") == (role == "unstable")
    return None
