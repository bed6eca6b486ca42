"""A lab's working folder: its lab file and its database."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .._certificate.signing import Signer
from .._ground.errors import InputError
from .._ground.files import TEXT_LIMIT, read_bytes
from .._record import Lab, load_lab
from .._standard import Catalogue
from .calibrations.store import WorksheetStore
from .calibrations.worksheet.form_sections import WorksheetForm, form_of
from .calibrations.worksheet.worksheet import Worksheet
from .certificates.register import Register
from .database.database import is_open, is_there, opened
from .database.location import register_of, remember_register
from .database.transaction import Transaction
from .equipment.chosen_balance import OpenBalances
from .settings.file_versions import is_kept, keep_version


class Workspace:
    """With `specimen`, whatever it prints or issues is marked as one."""

    def __init__(
        self,
        folder: Path,
        register: Path | None = None,
        standards_dirs: Sequence[Path] = (),
        signer: Signer | None = None,
        *,
        specimen: bool = False,
    ) -> None:
        self.folder, self.signer, self.specimen = folder, signer, specimen
        self.lab_file = folder / "lab.toml"
        self.standards_dirs = list(standards_dirs)
        self.worksheets = WorksheetStore(self)
        self.balances = OpenBalances()
        # How slow work is done. A server gives it to another process.
        self.map_slow: Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]] = map
        self._database = register or register_of(folder)
        self._parsed_lab: tuple[bytes | None, Lab] = (None, Lab())
        self._noted_lab: bytes | None = None
        self._taking_over = threading.RLock()
        self._has_taken_over = False

    @property
    def database(self) -> Path:
        """On first use, it takes over what an earlier release kept in files."""
        from .earlier_files import take_over_files

        with self._taking_over:
            if not self._has_taken_over:
                self._has_taken_over = True
                try:
                    take_over_files(self)
                except BaseException:
                    self._has_taken_over = False
                    raise
        return self._database

    @property
    def register(self) -> Register:
        return Register(self.database)

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """One writer at a time, in any process. The history has the lab file before anything that rests on it."""
        is_outermost = not is_open(self.database)
        with opened(self.database, write=True) as database:
            if is_outermost:
                keep_version(database, self.database, self.lab_file)
                remember_register(self.folder, self.database)
            yield database

    def lab(self) -> Lab:
        """As the file is now. It is parsed again only when it has changed."""
        content = read_bytes(self.lab_file, TEXT_LIMIT) if self.lab_file.exists() else None
        if content != self._noted_lab and is_there(self._database) and not is_open(self._database):
            self._noted_lab = content
            self._note_lab_file(content or b"")
        parsed = self._parsed_lab
        if content != parsed[0]:
            self._parsed_lab = parsed = content, Lab() if content is None else load_lab(self.lab_file)
        return parsed[1]

    def _note_lab_file(self, content: bytes) -> None:
        # A database that cannot be written is reported by the first change, which notes the file too.
        with suppress(InputError):
            with opened(self._database) as database:
                is_known = is_kept(database, self._database, self.lab_file, content)
            if not is_known:
                with opened(self._database, write=True) as database:
                    keep_version(database, self._database, self.lab_file)

    def folders(self) -> list[Path]:
        return [*self.standards_dirs, *filter(None, [self.lab().standards_dir])]

    def catalogue(self) -> Catalogue:
        return Catalogue(self.folders())

    def form(self, worksheet: Worksheet) -> WorksheetForm:
        return form_of(worksheet, self.catalogue(), self.lab())
