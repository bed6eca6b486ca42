"""A lab's working folder: its lab file and its database."""

import copy
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._certificate.signing import Signer
from .._ground.addresses import DatabaseAddress, GivenAddress
from .._ground.errors import InputError
from .._ground.files import TEXT_LIMIT, read_bytes
from .._record import Lab, load_lab
from .._standard import Catalogue
from .calibrations.store import WorksheetStore
from .calibrations.worksheet.form_sections import WorksheetForm, form_of
from .calibrations.worksheet.worksheet import Worksheet
from .certificates.register import Register
from .database.chain import computer_user
from .database.database import is_open, is_there, opened
from .database.location import register_of, remember_register
from .database.transaction import Transaction
from .equipment.bench import Bench, lab_at
from .equipment.chosen_balance import OpenBalances
from .people.roles import Permission
from .people.users import LOG_IN, User, logins_are_on
from .refusals import NotLoggedIn
from .settings.file_versions import is_kept, keep_version


@dataclass
class _Known:
    """What all who work in one process share."""

    parsed_lab: tuple[bytes | None, Lab] = field(default_factory=lambda: (None, Lab()))
    noted_lab: bytes | None = None
    # By a bench's balance: the lab as it was parsed, and as that bench sees it.
    bench_labs: dict[str, tuple[Lab, Lab]] = field(default_factory=dict)
    taking_over: threading.RLock = field(default_factory=threading.RLock)
    has_taken_over: bool = False
    has_users: bool = False


class Workspace:
    """With `specimen`, whatever it prints or issues is marked as one. Services act as its `user`, at its `bench`."""

    def __init__(
        self,
        folder: Path,
        register: GivenAddress | None = None,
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
        self._database = register_of(folder, register)
        self.user: User | None = None
        self.bench = Bench()
        self._known = _Known()
        self._needs_user = True

    def acting_as(self, user: User | None, bench: Bench | None = None) -> "Workspace":
        """The same lab, for one person's request."""
        view = copy.copy(self)
        view.user, view.bench = user, bench or Bench()
        view.worksheets = self.worksheets.seen_from(view)
        return view

    @property
    def has_users(self) -> bool:
        """Once it has, it has for good."""
        self._known.has_users = self._known.has_users or logins_are_on(self.database)
        return self._known.has_users

    @property
    def user_name(self) -> str:
        """Empty in a lab with no users. In one with users, nothing is changed without one."""
        if self.user is None and self._needs_user and self.has_users:
            raise NotLoggedIn(LOG_IN)
        return self.user.name if self.user else ""

    @property
    def person(self) -> str:
        """For the history."""
        return self.user_name or computer_user()

    def require(self, permission: Permission) -> None:
        """In a lab with no users, everyone may do everything."""
        if self.user_name and self.user:
            self.user.require(permission)

    @property
    def database(self) -> DatabaseAddress:
        """On first use, it takes over what an earlier release kept in files."""
        known = self._known
        with known.taking_over:
            if not known.has_taken_over:
                known.has_taken_over = True
                try:
                    self._take_over_files()
                except BaseException:
                    known.has_taken_over = False
                    raise
        return self._database

    def _take_over_files(self) -> None:
        """That work is not of whoever happens to come first."""
        from .earlier_files import take_over_files

        nobodys = self.acting_as(None)
        nobodys._needs_user = False
        take_over_files(nobodys)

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
        """With the bench's balance as the default."""
        lab, balance = self.lab_as_filed(), self.bench.balance
        if balance not in lab.equipment:
            return lab
        seen = self._known.bench_labs.get(balance)
        if seen is None or seen[0] is not lab:
            self._known.bench_labs[balance] = seen = lab, lab_at(self.bench, lab)
        return seen[1]

    def lab_as_filed(self) -> Lab:
        """As the file is now. It is parsed again only when it has changed."""
        content = read_bytes(self.lab_file, TEXT_LIMIT) if self.lab_file.exists() else None
        if content != self._known.noted_lab and is_there(self._database) and not is_open(self._database):
            self._known.noted_lab = content
            self._note_lab_file(content or b"")
        parsed = self._known.parsed_lab
        if content != parsed[0]:
            self._known.parsed_lab = parsed = content, Lab() if content is None else load_lab(self.lab_file)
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
