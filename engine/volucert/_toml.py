"""Parse TOML as people type it, and find a key's line."""

import re
import tomllib
from typing import Any

from ._errors import InputError, excerpt
from ._messages import say
from ._quantities import narrow

MAX_NESTING = 20
_STRING_OR_COMMENT = re.compile(
    r'("""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\'|#.*)'
)
_WHOLE_NUMBER_LIST = re.compile(r"\[[-+\d,\s]*+\]")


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
    depth, level = 0, [data]
    while level := [item for item in level if isinstance(item, dict | list)]:
        level = [child for item in level for child in (item.values() if isinstance(item, dict) else item)]
        depth += 1
    return depth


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
    table: list[str] = []
    counts: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)([\w.\" -]+)\]\]?\s*(#|$)", line):
            name = header[2].replace('"', "").strip()
            if header[1] == "[[":
                counts[name] = counts.get(name, 0) + 1
            first, *rest = name.split(".")
            keys = table = [first, *([str(counts[first])] if first in counts else []), *rest]
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            keys = table + key[1].split(".")
        else:
            continue
        length = min(len(keys), len(wanted))
        if keys[:length] == wanted[:length] and length > best_length:
            best, best_length = number, length
    return best
