"""Which database is a folder's."""

from contextlib import suppress
from pathlib import Path

from ..._ground.addresses import DatabaseAddress, GivenAddress, database_address
from ..._ground.errors import InputError
from ..._ground.files import read_text, write_file
from .database import is_there

DEFAULT_NAME = "register.sqlite"
_POINTER = "register-path.txt"


def register_of(folder: Path, named: GivenAddress | None = None) -> DatabaseAddress:
    """The `named` one; or its own register.sqlite; or, while there is none, the register that its work was last stored in."""
    if named:
        return database_address(named, folder)
    own = folder / DEFAULT_NAME
    if is_there(own) or not is_there(folder / _POINTER):
        return own
    address = database_address(read_text(folder / _POINTER).text.strip(), folder)
    return folder / address if isinstance(address, Path) else address


def remember_register(folder: Path, register: DatabaseAddress) -> None:
    """So that a later command, and above all a backup, finds the folder's work without being told."""
    if is_there(folder / DEFAULT_NAME):
        return
    folder, register = folder.resolve(), register.resolve()
    is_inside = isinstance(register, Path) and register.is_relative_to(folder)
    name = Path(str(register)).relative_to(folder) if is_inside else register
    with suppress(InputError, UnicodeError):  # the work is stored, and --register still finds it
        write_file(folder / _POINTER, f"{name}\n".encode(), overwrite=True)
