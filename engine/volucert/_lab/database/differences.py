"""What differs between two versions of the same data, for the history."""

import json
from collections.abc import Mapping

from .chain import Change


def differences(before: Mapping[str, object], after: Mapping[str, object]) -> list[Change]:
    """Each by its dotted key, such as equipment.balance-1.serial."""
    old, new = _flat(before), _flat(after)
    keys = dict.fromkeys([*new, *old])
    return [
        Change(key, old.get(key, ""), new.get(key, ""))
        for key in keys
        if old.get(key, "") != new.get(key, "")
    ]


def _flat(value: object, key: str = "") -> dict[str, str]:
    if isinstance(value, Mapping):
        parts = {f"{key}.{name}".removeprefix("."): item for name, item in value.items()}
    elif isinstance(value, list) and any(isinstance(item, Mapping) for item in value):
        parts = _by_identity(value, key)
    else:
        return {key: _text(value)}
    return {name: text for part, item in parts.items() for name, text in _flat(item, part).items()}


def _by_identity(entries: list[object], key: str) -> dict[str, object]:
    """By serial number or model where that tells them apart, so that removing one does not shift the rest."""
    for name in ("serial", "model"):
        known_by = [str(entry.get(name, "")) if isinstance(entry, Mapping) else "" for entry in entries]
        if all(known_by) and len(set(known_by)) == len(entries):
            return {f"{key}[{label}]": entry for label, entry in zip(known_by, entries, strict=True)}
    return {f"{key}[{number}]": entry for number, entry in enumerate(entries, 1)}


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return "; ".join(map(_text, value))
    return json.dumps(value) if isinstance(value, bool) else str(value)
