"""Bring a user's standard, as an earlier release embedded it, up to what it would inherit today."""

import copy
from typing import Any

from .._ground.version import Release
from .catalogue import Catalogue
from .resolve import from_resolved
from .safeguards import with_safeguards, without_unfit_entries
from .standard import Standard
from .standard_file import SINGLE_ENTRIES, shipped_part, table_in


def corrected(embedded: dict[str, Any], made_by: Release) -> Standard:
    """standards/released/corrections.toml says what each release added to the shared parts."""
    data = copy.deepcopy(dict(from_resolved(embedded).as_written))
    for correction in shipped_part("released/corrections")["corrections"]:
        is_later = made_by < Release.of(correction["version"], correction["document_format"])
        if is_later and _value_at(data, correction["if_it_has"]) is not None:
            source = Catalogue(shipped_only=True).get(correction["from"]).as_written
            for place in correction["places"]:
                _copy(place, dict(source), data)
    if "overlays" not in data and (own := _own_limits(data)):
        data["overlays"] = [{"written": own}]
    return from_resolved(without_unfit_entries(with_safeguards(data, set())))


def _value_at(data: dict[str, Any], place: str) -> Any:
    *owners, key = place.split(".")
    for owner in owners:
        data = table_in(data, owner)
    return data.get(key)


def _copy(place: str, source: dict[str, Any], data: dict[str, Any]) -> None:
    """A whole entry is added where it is absent. A key is set where its entry is there."""
    owner, _, key = place.rpartition(".")
    is_entry = "." not in owner and owner not in SINGLE_ENTRIES
    value = copy.deepcopy(_value_at(source, place))
    if is_entry:
        data.setdefault(owner, {}).setdefault(key, value)
    elif (entry := _value_at(data, owner)) is not None:
        entry[key] = value


def _own_limits(data: dict[str, Any]) -> list[str]:
    """Earlier releases did not record their overlays. Limits with a source that we never cite are the user's."""
    catalogue = Catalogue(shipped_only=True)
    ours = {
        limits.source.document for name in catalogue.files for limits in catalogue.get(name).limits.values()
    }
    sets = table_in(data, "limits")
    return [f"limits.{name}" for name, limits in sets.items() if limits["source"]["document"] not in ours]
