"""Where a lab's database is: an SQLite file, or a PostgreSQL server."""

import hashlib
import re
from dataclasses import dataclass, field
from os import PathLike, fspath
from pathlib import Path
from urllib.parse import unquote

from .errors import InputError
from .messages import say

# A Path keeps only one of the two slashes.
_POSTGRESQL = re.compile(r"\s*postgres(?:ql)?(?:\+psycopg)?:[/\\]{1,2}", re.IGNORECASE)
_ANY_SCHEME = re.compile(r"\s*[A-Za-z][\w+.-]+:/")
_SECRET_PARAMETER = re.compile(r"(?<=[?&])(password|sslpassword)=([^&]*)&?")


@dataclass(frozen=True)
class ServerAddress:
    """`url` has no password, so it may be shown. `folder` is the lab's, for the files that go with the database."""

    url: str
    secrets: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    folder: Path = field(default=Path(), compare=False)

    def __str__(self) -> str:
        return self.url

    @property
    def name(self) -> str:
        """The same for every user of the database, and fit for a file's name."""
        place = self.url.rpartition("@")[2].removeprefix("postgresql://")
        return f"postgresql-{hashlib.sha256(place.encode(errors='replace')).hexdigest()[:8]}"

    @property
    def parent(self) -> Path:
        return self.folder

    def absolute(self) -> "ServerAddress":
        return self

    def resolve(self) -> "ServerAddress":
        return self


DatabaseAddress = Path | ServerAddress
GivenAddress = str | PathLike[str] | ServerAddress


def database_address(given: GivenAddress, folder: Path = Path()) -> DatabaseAddress:
    """No error repeats what was given, since it may hold a password."""
    if isinstance(given, ServerAddress):
        return given
    text = fspath(given)
    if scheme := _POSTGRESQL.match(text):
        return _server_address(text[scheme.end() :].strip(), folder)
    if _ANY_SCHEME.match(text):
        raise InputError(say("expected a file, or an address that starts with postgresql://"), "--register")
    return Path(text)


def _server_address(rest: str, folder: Path) -> ServerAddress:
    secrets = {name: unquote(value) for name, value in _SECRET_PARAMETER.findall(rest)}
    rest = _SECRET_PARAMETER.sub("", rest).rstrip("?&")
    # By the last @, since people type passwords without escaping them.
    credentials, _, place = rest.rpartition("@")
    user, has_password, password = credentials.partition(":")
    if has_password:
        secrets["password"] = unquote(password)
    url = f"postgresql://{user}@{place}" if credentials else f"postgresql://{place}"
    return ServerAddress(url, tuple(secrets.items()), folder)
