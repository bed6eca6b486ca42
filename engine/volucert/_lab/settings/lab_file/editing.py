"""Apply changes to the lab file: all of them or none, and only if the file is sound afterwards."""

import copy
import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...._ground.files import TEXT_LIMIT, check_size, read_bytes, read_text, write_file
from ...._ground.messages import Message, say
from ...._ground.toml_text import parse_toml
from ...._ground.validation import fold, validated
from ...._record import Lab, load_lab
from .comments import comments_of, rewritten
from .soundness import check_changed

Place = tuple[str, ...]
"""The keys that lead to a value: ("equipment", "balance-1", "serial")."""

NEW_FILE = """\
format = 1
# A required check that was not recorded counts as not met.
strict = true

[default_equipment]
balance = "balance-1"

[equipment.balance-1]
role = "balance"
"""


def lab_keys(path: Path) -> dict[str, Any]:
    """The file's keys as they are written; or those that a new file starts with."""
    if not path.exists():
        return parse_toml(NEW_FILE)
    load_lab(path)  # a faulty file is shown, not overwritten
    return parse_toml(read_text(path).text)


def value_at(keys: Mapping[str, Any], place: Place) -> Any:
    """None where the file has none."""
    value: Any = keys
    for key in place:
        if not isinstance(value, Mapping):
            return None
        value = value.get(_as_spelt(value, key))
    return value


def change_lab(path: Path, changes: Mapping[Place, object]) -> list[Message]:
    """Set each place to its value, or remove it for None. Gives remarks for the user."""
    old = lab_keys(path)
    new = copy.deepcopy(old)
    for place, value in changes.items():
        _put(new, place, value)
    lab = validated(Lab, new, path.absolute().parent)
    check_changed(lab, {fold(key) for key in new if new[key] != old.get(key)})
    if not path.exists():
        write_file(path, rewritten(NEW_FILE, new).encode())
        return []
    if new == old:
        return []
    return _replace(path, new)


def _replace(path: Path, keys: dict[str, Any]) -> list[Message]:
    original = read_bytes(path, TEXT_LIMIT)
    decoded = read_text(path)
    text = rewritten(decoded.text.replace("\r\n", "\n"), keys)
    content = text.replace("\n", "\r\n" if b"\r\n" in original else "\n").encode()
    check_size(len(content), TEXT_LIMIT)
    remarks = []
    if decoded.guessed or comments_of(decoded.text) - comments_of(text):
        backup = path.with_name(f"{path.stem}.{hashlib.sha256(original).hexdigest()[:8]}.bak")
        write_file(backup, original)
        remarks.append(
            say(
                "A comment or the encoding could not be kept, so the old file is kept as {file}.",
                file=backup.name,
            )
        )
    write_file(path, content, overwrite=True)
    return remarks


def _as_spelt(table: Mapping[str, Any], key: str) -> str:
    if key in table:
        return key
    return next((spelt for spelt in table if fold(spelt) == fold(key)), key)


def _put(table: dict[str, Any], place: Place, value: object) -> None:
    key = _as_spelt(table, place[0])
    if len(place) == 1 and value is None:
        table.pop(key, None)
    elif len(place) == 1:
        table[key] = value
    elif value is not None or key in table:
        _put(table.setdefault(key, {}), place[1:], value)
