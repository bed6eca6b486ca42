"""The lab's list of instrument models, kept in its lab file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError, Problems, located, not_known
from ..._ground.files import FilePath, read_bytes
from ..._ground.language import language
from ..._ground.messages import Message, say
from ..._ground.validation import validated
from ..._record.instrument_models import InstrumentModel, find_model
from ..._standard import Catalogue, Standard
from ..lists.list_headings import ListColumn
from ..lists.list_reading import LIST_LIMIT
from ..lists.list_writing import WorkbookSheet, workbook_of
from .lab_file.editing import change_lab, lab_keys, value_at
from .lab_file.soundness import standards_of
from .lab_settings import lab_or_new
from .model_entries import (
    POINT_COLUMNS,
    attribute_text,
    checked_model,
    instrument_keys,
    model_columns,
    model_key,
    models_in,
)

__all__ = [
    "POINT_COLUMNS",
    "InstrumentModel",
    "ListColumn",
    "attribute_text",
    "find_model",
    "instrument_keys",
    "model_columns",
]


@dataclass(frozen=True)
class ImportedModels:
    added: int
    replaced: int
    unchanged: int
    remarks: tuple[Message, ...]

    @property
    def account(self) -> list[Message]:
        counts = say(
            "Models added: {added}; replaced: {replaced}; already listed: {unchanged}.",
            added=self.added,
            replaced=self.replaced,
            unchanged=self.unchanged,
        )
        return [counts, *self.remarks]


def list_models(lab_file: FilePath) -> list[InstrumentModel]:
    """By maker and model."""
    return sorted(lab_or_new(Path(lab_file)).models, key=lambda one: model_key(one.maker, one.model))


def listed_model(models: Sequence[InstrumentModel], maker: str, model: str) -> InstrumentModel:
    found = find_model(models, maker, model)
    if not found:
        raise InputError(not_known(f"{maker} {model}", map(str, models)), "model")
    return found


def save_model(
    lab_file: FilePath,
    keys: Mapping[str, Any],
    *,
    replaces: tuple[str, str] | None = None,
    standards_dirs: Sequence[FilePath] = (),
) -> list[Message]:
    """Add a model; or put it in the place of the one with the maker and name in `replaces`."""
    listing = _Listing(Path(lab_file))
    model = checked_model(keys, listing.standards(standards_dirs))
    place = listing.place_of(listed_model(listing.models, *replaces)) if replaces else None
    if listing.place_of(model) not in (None, place):
        raise InputError(say("{model} is already listed; edit that entry", model=str(model)), "model")
    listing.put(keys, place)
    return listing.write()


def remove_model(lab_file: FilePath, maker: str, model: str) -> list[Message]:
    """Certificates that were issued keep the limits that they were judged by."""
    listing = _Listing(Path(lab_file))
    del listing.entries[listing.models.index(listed_model(listing.models, maker, model))]
    return listing.write()


def import_models(
    lab_file: FilePath,
    table: bytes | FilePath,
    *,
    replace: bool = False,
    standards_dirs: Sequence[FilePath] = (),
) -> ImportedModels:
    """Take all the models of a CSV file or a workbook, or none. One listed otherwise is kept, unless `replace`."""
    listing = _Listing(Path(lab_file))
    standards = listing.standards(standards_dirs)
    with located(file="" if isinstance(table, bytes) else table):
        content = table if isinstance(table, bytes) else read_bytes(Path(table), LIST_LIMIT)
        entries, remarks = models_in(content, standards)
    problems = Problems()
    added = replaced = 0
    for keys in entries:
        model = validated(InstrumentModel, keys)
        place = listing.place_of(model)
        if place is not None and _rows(model) == _rows(listing.models[place]):
            continue
        if place is None:
            added += 1
        elif replace:
            replaced += 1
        else:
            problems.add(
                say(
                    "{model} is already listed, with other figures; to replace it, tick the box or add --force",
                    model=str(model),
                )
            )
        listing.put(keys, place)
    problems.raise_any()
    remarks += listing.write()
    return ImportedModels(added, replaced, len(entries) - added - replaced, tuple(remarks))


def export_models(lab_file: FilePath, lang: str = "en", *, standards_dirs: Sequence[FilePath] = ()) -> bytes:
    """The list as a workbook that `import_models` reads. An empty list gives the headings to fill in."""
    listing = _Listing(Path(lab_file))
    rows = [row for model in listing.models for row in _rows(model)]
    wanted = {"maker", "model", "kind", "nominal", "minimum", "channels", "source"}.union(*rows)
    columns = [column for column in model_columns(listing.standards(standards_dirs)) if column.key in wanted]
    columns += POINT_COLUMNS
    t = language(lang)
    cells = [[row.get(column.key) for column in columns] for row in rows]
    headings = [t(column.label) for column in columns]
    return workbook_of([WorkbookSheet(t(say("Models")), headings, cells, as_text=True)])


def _rows(model: InstrumentModel) -> list[dict[str, str]]:
    """A row of the spreadsheet for each test volume."""
    shared = {key: attribute_text(value) for key, value in instrument_keys(model).items()}
    shared["source"] = attribute_text(model.source)
    points = [{key: str(size) for key, size in point if size} for point in model.points]
    return [{**shared, **point} for point in points or [{}]]


class _Listing:
    """The models of a lab file, both as they are written and as they are understood."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lab = lab_or_new(path)
        self.models = self.lab.models
        self.entries: list[Mapping[str, Any]] = list(value_at(lab_keys(path), ("models",)) or ())
        self._places = {model_key(one.maker, one.model): place for place, one in enumerate(self.models)}

    def standards(self, folders: Sequence[FilePath]) -> list[Standard]:
        return standards_of(Catalogue([*folders, *filter(None, [self.lab.standards_dir])]))

    def place_of(self, model: InstrumentModel) -> int | None:
        return self._places.get(model_key(model.maker, model.model))

    def put(self, keys: Mapping[str, Any], place: int | None) -> None:
        entry = {key: value for key, value in keys.items() if value not in (None, "", [])}
        if str(entry.get("channels", "")).isdecimal():
            entry["channels"] = int(entry["channels"])
        if place is None:
            self.entries.append(entry)
        else:
            self.entries[place] = entry

    def write(self) -> list[Message]:
        return change_lab(self.path, {("models",): self.entries or None})
