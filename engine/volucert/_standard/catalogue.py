"""Find standards by id, among those that ship and in the user's folders."""

import os
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache
from pathlib import Path

from .._ground.errors import InputError, excerpt, not_known
from .._ground.files import files_in
from .._ground.messages import say
from .._ground.quantities import narrow
from .._ground.resources import STANDARDS
from .resolve import resolve
from .standard import Standard
from .standard_file import StandardFile, lineage

ENVIRONMENT_VARIABLE = "VOLUCERT_STANDARDS_DIR"
_resolved: dict[tuple[tuple[Path, str], ...], Standard] = {}


class Catalogue:
    def __init__(self, folders: Iterable[str | os.PathLike[str]] = (), *, shipped_only: bool = False) -> None:
        from_environment = [] if shipped_only else os.environ.get(ENVIRONMENT_VARIABLE, "").split(os.pathsep)
        self.folders = list(
            dict.fromkeys(
                Path(os.path.realpath(folder)) for folder in (*folders, *filter(None, from_environment))
            )
        )

    @cached_property
    def files(self) -> dict[str, StandardFile]:
        found = dict(_shipped())
        for folder in self.folders:
            if not folder.is_dir():
                raise InputError(
                    say(
                        "no such folder of standards; check --standards-dir, {variable} and the lab file",
                        variable=ENVIRONMENT_VARIABLE,
                    ),
                    file=folder,
                )
            for file in map(_read, files_in(folder, ".toml")):
                # Records and lab files may lie in the same folder.
                if "id" in file.data or "extends" in file.data:
                    self._refuse_shadowing(file, found)
                    found[str(file.data.get("id", file.path.name))] = file
        return found

    @staticmethod
    def _refuse_shadowing(file: StandardFile, found: dict[str, StandardFile]) -> None:
        other = found.get(str(file.data.get("id")).lower())
        if other and other.path != file.path:
            owner = (
                "a standard that ships with Volucert" if other.path.parent == STANDARDS else str(other.path)
            )
            name = excerpt(file.data["id"])
            raise InputError(
                f'"{name}" would shadow {owner}; give this file an id of its own, with extends = "{name}"',
                "id",
                file.path,
            )

    def is_shipped(self, standard_id: str) -> bool:
        return standard_id in _shipped()

    def file(self, standard_id: str) -> StandardFile:
        key = narrow(standard_id).strip().lower()
        if not self.folders and (shipped := _shipped_file(key)):
            return shipped
        if key not in self.files:
            raise InputError(
                say(
                    'no standard "{name}"; known are: {known}. For one of your own, give --standards-dir',
                    name=excerpt(standard_id),
                    known=sorted(self.files),
                ),
                "standard",
            )
        return self.files[key]

    def get(self, standard_id: str) -> Standard:
        file = self.file(standard_id)
        return _shipped_standard(file.data["id"]) if file.path.parent == STANDARDS else self.load(file)

    def named(self, name: str) -> StandardFile:
        """By id, or by the path of its file."""
        if not name.lower().endswith(".toml"):
            return self.file(name)
        file = _read(Path(os.path.realpath(name)))
        self._refuse_shadowing(file, _shipped())
        return file

    def lineage(self, file: StandardFile) -> list[StandardFile]:
        return lineage(file, self._parent)

    def load(self, file: StandardFile) -> Standard:
        files = self.lineage(file)
        key = tuple((file.path, file.text) for file in files)
        if key not in _resolved:
            _resolved[key] = resolve(files)
        return _resolved[key]

    def _parent(self, name: str, child: StandardFile) -> StandardFile:
        if not name.startswith("common/") and name in self.files:
            return self.files[name]
        if not name.startswith("common/") and child.path.parent not in (STANDARDS, *self.folders):
            return Catalogue([*self.folders, child.path.parent])._parent(name, child)
        # Shipped parts come last, so that a user's folder cannot replace one.
        places = (child.path.parent, *self.folders, STANDARDS)
        parts = {
            f"common/{path.stem}": path for place in places for path in files_in(place / "common", ".toml")
        }
        if name not in parts:
            raise InputError(not_known(name, [*self.files, *parts]), "extends", child.path)
        return _read(parts[name])


def _read(path: Path) -> StandardFile:
    try:
        status = path.stat()
    except OSError:
        return StandardFile.read(path)
    return _read_version(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=256)
def _read_version(path: Path, _modified: int, _size: int) -> StandardFile:
    return StandardFile.read(path)


@lru_cache(maxsize=1)
def _shipped() -> dict[str, StandardFile]:
    return {file.data["id"]: file for file in map(_read, files_in(STANDARDS, ".toml"))}


@lru_cache(maxsize=64)
def _shipped_file(standard_id: str) -> StandardFile | None:
    """Found by its name, which spares reading all the others."""
    for path in files_in(STANDARDS, ".toml"):
        if path.stem == standard_id.replace(":", "-") and _read(path).data["id"] == standard_id:
            return _read(path)
    return None


@cache
def _shipped_standard(standard_id: str) -> Standard:
    """What ships does not change while the program runs, so its files are not looked at again."""
    catalogue = Catalogue(shipped_only=True)
    return catalogue.load(catalogue.file(standard_id))
