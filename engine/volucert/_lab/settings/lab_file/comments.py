"""Bring a TOML text in line with changed data, keeping its comments and its layout."""

import re
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from ...._ground.errors import InputError
from ...._ground.toml_text import parse_toml

_DROPPED = "volucert-dropped-heading"
_DROPPED_HEADING = re.compile(rf"^.*# {_DROPPED}\n?", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(r'"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\'|#.*')
# These stand under headings of their own; any other table fits on its key's line.
_HEADED = ("equipment", "default_equipment", "signatures", "confirmed", "cmc", "models")


def comments_of(text: str) -> set[str]:
    return {found.rstrip() for found in _STRING_OR_COMMENT.findall(text) if found.startswith("#")}


def rewritten(text: str, wanted: dict[str, Any]) -> str:
    """The text with only its changed values touched; or a fresh one, where its layout does not allow that."""
    try:
        document = tomlkit.parse(text)
        _update_table(document, parse_toml(text), wanted, ())
        edited = _DROPPED_HEADING.sub("", document.as_string())
        if _without_empty(parse_toml(edited)) == _without_empty(wanted):
            return edited
    except (TOMLKitError, InputError, KeyError):
        pass
    document = tomlkit.document()
    _update_table(document, {}, wanted, ())
    return document.as_string()


def _without_empty(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value not in ({}, [])}


def _update_table(table: Any, old: dict[str, Any], new: dict[str, Any], place: tuple[str, ...]) -> None:
    for key in old.keys() - new.keys():
        _drop(table, key)
    for key, value in new.items():
        if key not in old:
            _append(table, key, _item(value, (*place, key), inline=isinstance(table, InlineTable)))
        elif value == old[key]:
            continue
        elif isinstance(value, dict) and isinstance(old[key], dict):
            _update_table(table[key], old[key], value, (*place, key))
        elif isinstance(table[key], AoT):
            _update_tables(table[key], old[key], value, (*place, key))
        else:
            table[key] = _item(value, (*place, key), inline=True)


def _update_tables(tables: AoT, old: list[Any], new: list[Any], place: tuple[str, ...]) -> None:
    """An entry that is unchanged keeps its own text, even where one before it is removed."""
    waiting = list(new)
    surplus = len(old) - len(new)
    for table, entry in zip(tables, old, strict=True):
        if not waiting or (surplus > 0 and entry != waiting[0]):
            _empty(table)
            surplus -= 1
        else:
            _update_table(table, entry, waiting.pop(0), (*place, ""))
    for entry in waiting:
        tables.append(_headed_table(entry, (*place, "")))


def _drop(table: Any, key: str) -> None:
    item = table[key]
    if isinstance(item, AoT):
        for entry in item:
            _empty(entry)
    elif isinstance(item, Table):
        _empty(item)
    else:
        del table[key]


def _empty(table: Table) -> None:
    """To the parser, a comment above the next heading is this table's. So only its keys and heading go."""
    for key in list(table):
        _drop(table, key)
    table.comment(_DROPPED)


def _append(table: Any, key: str, item: Any) -> None:
    """Above the comments at the table's end, which speak of what follows."""
    if isinstance(item, AoT) and not table.as_string().endswith("\n\n"):
        table.add(tomlkit.nl())
    if not isinstance(table, Table) or isinstance(item, Table | AoT):
        table[key] = item
        return
    body = table.value.body
    trailing: list[Any] = []
    while body and body[-1][0] is None and body[-1][1].as_string():
        trailing.insert(0, body.pop())
    table[key] = item
    body.extend(trailing)


def _item(value: Any, place: tuple[str, ...], *, inline: bool) -> Any:
    headed = not inline and place[0] in _HEADED and len(place) <= (2 if place[0] == "equipment" else 1)
    if isinstance(value, dict) and headed:
        return _headed_table(value, place)
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _item(item, (*place, key), inline=True) for key, item in value.items()})
        return table
    if not isinstance(value, list) or not any(isinstance(item, dict) for item in value):
        return tomlkit.item(value)
    if headed:
        return AoT([_headed_table(entry, (*place, "")) for entry in value])
    array = tomlkit.array()
    array.extend(_item(entry, place, inline=True) for entry in value)
    return array.multiline(True)


def _headed_table(data: dict[str, Any], place: tuple[str, ...]) -> Table:
    table = tomlkit.table(is_super_table=place == ("equipment",))
    for key, value in data.items():
        table[key] = _item(value, (*place, key), inline=False)
    if place[-1] == "":
        table.trivia.indent = "\n"
    return table
