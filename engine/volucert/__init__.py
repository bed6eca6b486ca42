"""Volucert: from weighings of water to volumes, uncertainty, a verdict and a certificate.

The names in `__all__` are the public API; docs/python.md describes them. Everything else is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._ground.version import __version__

if TYPE_CHECKING:
    from ._api import (
        InputError,
        Issued,
        Outcome,
        Record,
        Register,
        Result,
        Signer,
        Standard,
        Verification,
        certify,
        certify_many,
        dcc,
        evaluate,
        evaluate_many,
        issue_many,
        load_record,
        load_standard,
        parse_record,
        raw_record,
        verify,
    )

__all__ = [
    "InputError",
    "Issued",
    "Outcome",
    "Recall",
    "Record",
    "Register",
    "Result",
    "Signer",
    "Standard",
    "Verification",
    "__version__",
    "certify",
    "certify_many",
    "dcc",
    "evaluate",
    "evaluate_many",
    "issue_many",
    "labels",
    "load_record",
    "load_standard",
    "parse_record",
    "raw_record",
    "recheck",
    "verify",
]


def __getattr__(name: str) -> Any:
    # On first use, so that `volucert --help` does not wait for the engine.
    if name not in __all__:
        raise AttributeError(f"module 'volucert' has no attribute {name!r}")
    return getattr(importlib.import_module("._api", __name__), name)


def __dir__() -> list[str]:
    return __all__
