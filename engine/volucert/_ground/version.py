"""The version. It rises whenever a result can change, since `verify` tells releases apart by it."""

import re
from dataclasses import dataclass

__version__ = "1.1.0"


@dataclass(frozen=True, order=True)
class Release:
    """The first two releases share a version, and differ in the format of their documents."""

    version: tuple[int, ...]
    document_format: int

    @classmethod
    def of(cls, version: str, document_format: int) -> "Release":
        return cls(tuple(map(int, re.findall(r"[0-9]{1,9}", version)[:3])), document_format)
