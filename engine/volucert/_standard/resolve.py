"""Merge a standard's file with those that it extends."""

from typing import Any

from .._ground.errors import InputError, Problems, gathered
from .._ground.resources import STANDARDS
from .._ground.validation import validated
from .fault_lines import placed
from .misreadings import misreadings
from .names import name_problems
from .references import reference_problems
from .standard import Standard
from .standard_file import NOT_INHERITED, SECTIONS, SINGLE_ENTRIES, StandardFile

# The first entry that applies is used, so an overlay's new ones go in front.
_FIRST_APPLIES = ("limits", "classes", "documents")
_DECLARING = ("attributes", "conditions", "observations", "equipment", "formulas", "tables")


def resolve(files: list[StandardFile]) -> Standard:
    """Each fault is placed in the file that holds it."""
    merged: dict[str, Any] = {}
    problems = Problems()
    for file in files:
        _overlay(merged, file, problems, last=file is files[-1])
    try:
        standard = from_resolved(_without_unfit_entries(merged))
    except InputError as error:
        raise gathered(placed([*problems, *error.problems], files)) from None
    problems += misreadings(standard, [file.data for file in files if not file.is_shipped])
    Problems(placed(problems, files)).raise_any()
    return standard


def from_resolved(data: dict[str, Any]) -> Standard:
    """A standard as a certificate embeds it."""
    standard = validated(Standard, data)
    Problems([*reference_problems(standard), *name_problems(standard)]).raise_any()
    standard._resolved = data
    return standard


def upgraded(data: dict[str, Any]) -> Standard:
    """An embedded standard, with the safeguards that its file inherits today."""
    standard = from_resolved(data)
    if "equipment_valid" not in standard.rules:
        return standard
    safeguards = StandardFile.read(STANDARDS / "common" / "safeguards.toml").data
    merged = dict(data)
    for section in ("rules", "statements"):
        merged[section] = safeguards[section] | data.get(section, {})
    merged["rules"]["equipment_valid"] = (
        safeguards["rules"]["equipment_valid"] | data["rules"]["equipment_valid"]
    )
    merged["equipment"] = dict(data.get("equipment", {}))
    for path in sorted((STANDARDS / "common").glob("*.toml")):
        for role, declared in StandardFile.read(path).data.get("equipment", {}).items():
            if role in merged["equipment"]:
                merged["equipment"][role] = declared | merged["equipment"][role]
    return from_resolved(_without_unfit_entries(merged))


def _without_unfit_entries(merged: dict[str, Any]) -> dict[str, Any]:
    """Leave out each entry whose `needs` the standard does not declare."""
    declared = {name for section in _DECLARING for name in _table(merged, section)}
    fitting = dict(merged)
    for section in ("rules", "statements"):
        entries = _table(merged, section)
        if entries:
            fitting[section] = {name: entry for name, entry in entries.items() if _needs(entry) <= declared}
    return fitting


def _table(data: dict[str, Any], key: str) -> dict[str, Any]:
    """A fault in its shape is reported later, in its own place."""
    value = data.get(key)
    return value if isinstance(value, dict) else {}


def _needs(entry: object) -> set[str]:
    needs = entry.get("needs") if isinstance(entry, dict) else None
    return set(map(str, needs)) if isinstance(needs, list) else set()


def _overlay(merged: dict[str, Any], file: StandardFile, problems: Problems, *, last: bool) -> None:
    for place in file.names("remove"):
        if not _remove(merged, place):
            problems.add(f'there is no "{place}" to remove', "remove", str(file.path))
    for key, value in file.data.items():
        if key in ("extends", "remove") or (key in NOT_INHERITED and not last):
            continue
        if key in SECTIONS and isinstance(value, dict) and isinstance(merged.get(key, {}), dict):
            merged[key] = _section(key, merged.get(key, {}), file, problems)
        elif key in SINGLE_ENTRIES:
            merged[key] = _entry(merged.get(key), value, key, file, problems)
        else:
            merged[key] = value


def _remove(merged: dict[str, Any], place: str) -> bool:
    *owners, key = place.split(".")
    table = merged
    for owner in owners:
        table[owner] = dict(_table(table, owner))  # a copy: the parent's data is shared
        table = table[owner]
    return table.pop(key, None) is not None


def _section(key: str, inherited: dict[str, Any], file: StandardFile, problems: Problems) -> dict[str, Any]:
    own = {
        name: _entry(inherited.get(name), entry, f"{key}.{name}", file, problems)
        for name, entry in file.data[key].items()
    }
    entries = inherited | own
    if key not in _FIRST_APPLIES:
        return entries
    new = {name: entry for name, entry in own.items() if name not in inherited}
    return new | entries


def _entry(old: object, new: object, place: str, file: StandardFile, problems: Problems) -> object:
    if not isinstance(old, dict) or not isinstance(new, dict):
        return new
    if "source" in old and "source" not in new and set(new) - {"title", "unmet"}:
        problems.add(
            "missing; a changed entry needs its own source, or the change would be credited to the original",
            f"{place}.source",
            str(file.path),
        )
    entry = old | new
    # A label adds to the inherited ones; any other key replaces.
    if _table(old, "labels") and isinstance(new.get("labels"), dict):
        entry["labels"] = old["labels"] | new["labels"]
    # The inherited sentence was written for the inherited requirement.
    if "require" in new and "title" in new and "unmet" not in new:
        entry.pop("unmet", None)
    return entry
