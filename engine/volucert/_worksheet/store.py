"""Worksheets on disk. Each is one file with its log, so that the two can never disagree."""

import json
import re
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._ground.errors import InputError, located
from .._ground.files import MEGABYTE, check_size, read_bytes, write_file
from .._ground.messages import say
from .modes import MODES, NET
from .worksheet import FORMAT, Worksheet

SIZE_LIMIT = 20 * MEGABYTE
# Not a calibration: the fields of the one issued last.
LAST = "last"
_GONE = say("this calibration has been issued or discarded")


class WorksheetStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.lock = threading.RLock()
        self._parsed: dict[str, tuple[bytes, Worksheet]] = {}

    def _file(self, name: str) -> Path:
        if not re.fullmatch(f"[0-9a-f]{{12}}|{LAST}", name):
            raise InputError(_GONE)
        return self.folder / f"{name}.json"

    def has(self, name: str) -> bool:
        return self._file(name).exists()

    def get(self, name: str) -> Worksheet:
        """A copy of the caller's own."""
        with self.lock:
            if not self.has(name):
                raise InputError(_GONE)
            content = read_bytes(self._file(name), SIZE_LIMIT)
            if name not in self._parsed or self._parsed[name][0] != content:
                with located(file=self._file(name)):
                    self._parsed[name] = content, _parse(content)
            return self._parsed[name][1].working_copy()

    def all(self) -> dict[str, Worksheet]:
        """The latest first. A damaged file is listed too, empty, so that it can be discarded."""
        found = {}
        with self.lock:
            paths = self.folder.glob("[0-9a-f]" * 12 + ".json")
            for path in sorted(paths, key=lambda path: -path.stat().st_mtime):
                try:
                    found[path.stem] = self.get(path.stem)
                except InputError:
                    found[path.stem] = Worksheet()
        return found

    def add(self, worksheet: Worksheet) -> str:
        name = secrets.token_hex(6)
        self.save(name, worksheet)
        return name

    def save(self, name: str, worksheet: Worksheet) -> None:
        with self.lock:
            worksheet.revision += 1
            content = worksheet.model_dump_json(exclude_none=True).encode()
            with located(file=self._file(name)):
                check_size(len(content), SIZE_LIMIT)
            write_file(self._file(name), content, overwrite=True)
            self._parsed[name] = content, worksheet.working_copy()

    @contextmanager
    def editing(self, name: str) -> Iterator[Worksheet]:
        """Saves what the block changed, or nothing if it raises."""
        with self.lock:
            worksheet = self.get(name)
            before = self._parsed[name][1]
            yield worksheet
            if worksheet != before:
                self.save(name, worksheet)

    def remove(self, name: str) -> None:
        with self.lock:
            self._file(name).unlink(missing_ok=True)
            self._parsed.pop(name, None)

    def discard(self, name: str) -> None:
        """Its observations outlive it: the file moves to a folder beside this one."""
        with self.lock:
            if self.has(name):
                content = read_bytes(self._file(name), SIZE_LIMIT)
                write_file(self.folder.with_name("discarded") / f"{name}.json", content, overwrite=True)
            self.remove(name)


def _parse(content: bytes) -> Worksheet:
    try:
        data = json.loads(content)
        found = data.get("format", 1)
        if found == 1:
            return Worksheet.model_validate(_from_format_1(data))
        if found == FORMAT:
            return Worksheet.model_validate(data)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise InputError(say("missing or damaged")) from None
    raise InputError(
        say(
            "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
            found=found,
            known=FORMAT,
        )
    )


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """It had no log, called its series lanes, and counted the grid's rows."""
    fields = data.get("fields", {})
    mode = MODES.get(fields.get("mode"), NET)
    return {
        "fields": fields,
        "kept": data.get("kept", {}),
        "series": data.get("lanes", []),
        "deliveries": mode.whole_deliveries(data.get("rows", 0)),
    }
