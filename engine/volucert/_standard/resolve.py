"""Merge a standard's file with those that it extends."""

from typing import Any

from .._ground.errors import InputError, Problems, gathered
from .._ground.quantities import dimension, known_unit, size_of
from .._ground.validation import validated
from .fault_lines import placed
from .misreadings import misreadings
from .names import name_problems
from .overlays import changes_made, in_layers
from .references import reference_problems
from .safeguards import with_safeguards, without_unfit_entries
from .standard import Standard
from .standard_file import NOT_INHERITED, SECTIONS, SINGLE_ENTRIES, StandardFile, table_in

# The first entry that applies is used, so an overlay's new ones go in front.
_FIRST_APPLIES = ("limits", "classes", "documents")
_WRITTEN_BY_MERGING = ("overlays", "kept_safeguards")


def resolve(files: list[StandardFile]) -> Standard:
    """Each fault is placed in the file that holds it."""
    problems = Problems()
    merged = _merged(files, problems)
    removed = {place for file in files for place in file.names("remove")}
    try:
        standard = from_resolved(without_unfit_entries(with_safeguards(merged, removed)))
    except InputError as error:
        raise gathered(placed([*problems, *error.problems], files)) from None
    problems += misreadings(standard, [file.data for file in files if not file.is_shipped])
    Problems(placed(problems, files)).raise_any()
    standard._own_files = [file for file in files if not file.is_shipped]
    return standard


def from_resolved(data: dict[str, Any]) -> Standard:
    """A standard as a certificate embeds it."""
    standard = validated(Standard, data)
    Problems([*reference_problems(standard), *name_problems(standard)]).raise_any()
    standard._resolved = data
    return standard


def _merged(files: list[StandardFile], problems: Problems) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    overlays = []
    for number, layer in enumerate(in_layers(files)):
        before = dict(merged)
        for file in layer:
            _overlay(merged, file, problems, last=file is files[-1])
        if number:
            overlays.append(changes_made(without_unfit_entries(before), without_unfit_entries(merged)))
    return merged | ({"overlays": overlays} if overlays else {})


def _overlay(merged: dict[str, Any], file: StandardFile, problems: Problems, *, last: bool) -> None:
    for place in file.names("remove"):
        if not _remove(merged, place):
            problems.add(f'there is no "{place}" to remove', "remove", str(file.path))
    for key, value in file.data.items():
        if key in ("extends", "remove") or (key in NOT_INHERITED and not last):
            continue
        if key in _WRITTEN_BY_MERGING:
            problems.add("Volucert writes this itself; remove it", key, str(file.path))
        elif key in SECTIONS and isinstance(value, dict) and isinstance(merged.get(key, {}), dict):
            merged[key] = _section(key, merged.get(key, {}), file, problems)
        elif key in SINGLE_ENTRIES:
            merged[key] = _entry(merged.get(key), value, key, file, problems)
        else:
            merged[key] = value


def _remove(merged: dict[str, Any], place: str) -> bool:
    *owners, key = place.split(".")
    table = merged
    for owner in owners:
        table[owner] = dict(table_in(table, owner))  # a copy: the parent's data is shared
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
    if _is_rescaled(old.get("unit"), new.get("unit")):
        fault = f"the inherited formulas read this in {old['unit']}; keep that unit"
        problems.add(fault, f"{place}.unit", str(file.path))
    entry = old | new
    # A label adds to the inherited ones; any other key replaces.
    if table_in(old, "labels") and isinstance(new.get("labels"), dict):
        entry["labels"] = old["labels"] | new["labels"]
    # The inherited sentence was written for the inherited requirement.
    if "require" in new and "title" in new and "unmet" not in new:
        entry.pop("unmet", None)
    return entry


def _is_rescaled(old: object, new: object) -> bool:
    before, after = known_unit(str(old)), known_unit(str(new))
    return bool(
        before and after and dimension(before) == dimension(after) and size_of(before) != size_of(after)
    )
