"""Parse TOML as people type it, and find a key's line."""

import itertools
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from .errors import InputError, excerpt
from .messages import say
from .quantities import narrow

MAX_NESTING = 20
_STRING_OR_COMMENT = re.compile(
    r'("""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\'|#.*)'
)
_WHOLE_NUMBER_LIST = re.compile(r"\[[-+\d,\s]*+\]")
_HEADING = re.compile(r'\s*(?P<brackets>\[\[?)(?P<name>[\w." -]+)\]\]?\s*(#|$)')
_KEY = re.compile(r"\s*([\w.-]+)\s*=")


def parse_toml(text: str) -> dict[str, Any]:
    parts = _STRING_OR_COMMENT.split(text)
    # An input method leaves full-width digits and signs; quoted text is the user's and stays.
    parts[::2] = map(narrow, parts[::2])
    bare = "".join(
        part if index % 2 == 0 else "\n" * part.count("\n") + " " for index, part in enumerate(parts)
    )
    _refuse_decimal_commas(bare)
    too_deep = InputError(say("nested more than {limit} levels deep; flatten it", limit=MAX_NESTING))
    if re.search(rf"(?:\.[\w\s-]*+){{{5 * MAX_NESTING}}}", bare):
        raise too_deep
    try:
        data = tomllib.loads("".join(parts))
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise _syntax_error(text, str(error)) from None
    if nesting(data) > MAX_NESTING:
        raise too_deep
    return data


def nesting(data: object) -> int:
    """Level by level, since recursion would overflow on the very data that this is to refuse."""
    depth = 0
    level = [data]
    while True:
        tables = [item.values() for item in level if isinstance(item, dict)]
        lists = [item for item in level if isinstance(item, list)]
        if not tables and not lists:
            return depth
        level = list(itertools.chain(*tables, *lists))
        depth += 1


def _refuse_decimal_commas(bare: str) -> None:
    """[99,71, 99,80] is valid TOML, for four numbers that nobody meant."""
    for found in _WHOLE_NUMBER_LIST.finditer(bare):
        if re.search(r"\d,\d", found[0]) and re.search(r"\d,\s+[-+\d]", found[0]):
            line = bare.count("\n", 0, found.start()) + 1
            raise InputError(
                say(
                    "this list seems to have decimal commas; write 99.71, not 99,71, and a space after each comma"
                ),
                f"line {line}",
            )


def _syntax_error(text: str, reason: str) -> InputError:
    place = re.search(r" \(at line (\d+), column \d+\)", reason)
    number = int(place[1]) if place else text.rstrip().count("\n") + 1
    line = text.split("\n")[number - 1].strip()
    if "\\" in line:
        remedy = say("Write a path with forward slashes: C:/lab/lab.toml")
    elif re.search(r"=\s*\d+[-/.]\d+[-/.]\d+", line):
        remedy = say("Write a date as 2026-03-02")
    else:
        remedy = say(
            'Put text and quantities in straight quotes ("100 µL"), and write numbers with a point (20.5)'
        )
    return InputError(
        say(
            "not valid TOML ({reason}): {line}. {remedy}",
            reason=excerpt(reason.split(" (at ")[0]),
            line=excerpt(line),
            remedy=remedy,
        ),
        f"line {number}",
    )


def line_of(text: str, field: str) -> int | None:
    """The line that comes nearest to a dotted field such as rules.humidity.require."""
    wanted = re.sub(r"\[(\d+)\]", r".\1", field).split(".")
    best, best_length = None, 0
    for number, keys in _keys_by_line(text):
        length = min(len(keys), len(wanted))
        if keys[:length] == wanted[:length] and length > best_length:
            best, best_length = number, length
    return best


def _keys_by_line(text: str) -> Iterator[tuple[int, list[str]]]:
    """The whole path of each heading and key. An entry of an array of tables has its count in it."""
    table: list[str] = []
    counts: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        heading = _HEADING.match(line)
        key = _KEY.match(line)
        if heading:
            name = heading["name"].replace('"', "").strip()
            if heading["brackets"] == "[[":
                counts[name] = counts.get(name, 0) + 1
            table = name.split(".")
            if table[0] in counts:
                table.insert(1, str(counts[table[0]]))
            yield number, table
        elif key:
            yield number, table + key[1].split(".")
