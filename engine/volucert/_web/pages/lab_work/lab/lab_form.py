"""The lab form: what it shows of the lab file, and the changes that its fields ask for."""

import os
import re
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from ....._ground.errors import InputError, Problems, excerpt
from ....._ground.messages import say
from ....._ground.validation import fold, fold_keys
from ....._lab.settings.lab_settings import Place, lab_keys, lab_or_new, standards_of, value_at
from ....page import Page
from ..form_fields import FormField, typed_rows
from .lab_fields import CERTIFICATES, IDENTITY, LOGINS, PATHS, PRACTICE, equipment_fields

_PORT = re.compile(r"(?i:browser|COM\d+|socket://\S+)|/dev/\S+")


class LabForm:
    def __init__(self, page: Page) -> None:
        self.path = page.workspace.lab_file
        self.has_users = page.workspace.has_users
        self.keys = lab_keys(self.path)
        self.lab = lab_or_new(self.path)
        standards = standards_of(page.workspace.catalogue())
        declared = {role: standard.equipment[role] for standard in standards for role in standard.roles}
        self.roles: dict[str, object] = {role: one.title for role, one in declared.items()}
        self.kinds = {name: kind.title for standard in standards for name, kind in standard.kinds.items()}
        self.standards = {standard.id: standard.code for standard in standards}
        units = {role: one.unit for role, one in declared.items()}
        self.equipment = [equipment_fields(self.lab, name, self.roles, units) for name in self.lab.equipment]

    @property
    def fields(self) -> list[FormField]:
        of_equipment = [field for one in self.equipment for field in one.all]
        return [*IDENTITY, *PRACTICE, *LOGINS, *CERTIFICATES, *PATHS, *of_equipment]

    def values(self) -> dict[str, str]:
        values = {}
        for field in self.fields:
            values.update(field.shown(value_at(self.keys, field.place)))
        return values

    def lines(self, *place: str) -> list[dict[str, str]]:
        """Those of a list of tables, such as the CMC, as they are typed."""
        lines = []
        for stored in value_at(self.keys, place) or ():
            line = fold_keys(stored)
            assert isinstance(line, dict)
            lines.append(
                {key: fold(text) if key == "kind" else str(text) for key, text in line.items() if text != ""}
            )
        return lines

    def changes(self, typed: Mapping[str, str]) -> dict[Place, object]:
        problems = Problems()
        changes: dict[Place, object] = {}
        for field in self.fields:
            stored = value_at(self.keys, field.place)
            if not field.is_changed(stored, typed):
                continue
            with problems.at(field.name):
                changes[field.place] = field.value(stored, typed)
                if field in PATHS:
                    _check_new_paths(self.path.parent, stored, changes[field.place])
                if field.options == "ports" and self.has_users:
                    _check_port(str(changes[field.place] or ""))
        problems.raise_any()
        for role, name in self._typed_defaults(typed).items():
            changes["default_equipment", role] = name
        for place in (("cmc",), *(("equipment", one.name, "corrections") for one in self.equipment)):
            table = ".".join(place)
            lines = list(typed_rows(typed, table).values())
            if any(name.startswith(f"{table}[") for name in typed) and lines != self.lines(*place):
                changes[place] = lines or None
        for one in self.equipment:
            if (
                all(typed.get(field.name) == "" for field in one.check[:2])
                and self.lab.equipment[one.name].check
            ):
                changes["equipment", one.name, "check"] = None
        return changes

    def _typed_defaults(self, typed: Mapping[str, str]) -> dict[str, str]:
        chosen = {one.role: typed.get(f"default.{one.role}") for one in self.equipment}
        return {role: name for role, name in chosen.items() if name and name in self.lab.equipment}


def _check_new_paths(folder: Path, stored: object, wanted: object) -> None:
    """A request may not point the workbench at a file elsewhere on this computer."""
    for name in _listed(wanted):
        if name in _listed(stored):
            continue
        written = PureWindowsPath(name)
        is_plain = not written.anchor and ".." not in written.parts and name.isprintable()
        if not is_plain or not _stays_inside(folder, folder.joinpath(*written.parts)):
            raise InputError(
                say(
                    "name something inside the workbench's folder, {folder}; anything elsewhere is named in the lab file itself",
                    folder=str(folder.absolute()),
                )
            )
        if not _exists(folder.joinpath(*written.parts)):
            raise InputError(
                say(
                    "{name} is not in {folder}; put it there first",
                    name=excerpt(name),
                    folder=str(folder.absolute()),
                )
            )


def _stays_inside(folder: Path, path: Path) -> bool:
    """A link inside the folder may lead out of it."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def _check_port(port: str) -> None:
    if port and (".." in port or not _PORT.fullmatch(port)):
        raise InputError(
            say("expected a serial port such as COM3 or /dev/ttyUSB0, socket://host:port, or browser")
        )


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _listed(value: object) -> list[str]:
    if isinstance(value, list):
        return value
    return [str(value)] if value else []
