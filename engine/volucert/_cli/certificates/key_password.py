"""Open the lab's key. Its password never goes on the command line or into a file."""

import getpass
import os
import sys
from pathlib import Path

from ..._api import InputError, Signer
from ..._api.certificates.issuing import WRONG_PASSWORD, signing_keys
from ..._ground.messages import say

PASSWORD_VARIABLE = "VOLUCERT_KEY_PASSWORD"


def signer_for(records: list[Path], sign: bool, key: Path | None) -> Signer | None:
    if key:
        return open_signer({key})
    return open_signer(signing_keys(records)) if sign else None


def open_signer(keys: set[Path | None]) -> Signer:
    key = next(iter(keys), None)
    if key is None or len({found and os.path.realpath(found) for found in keys}) != 1:
        raise InputError(
            say(
                'needs one key for all the records: set signing_key in a lab file that the record names with lab = "…", or give --key'
            ),
            "--sign",
        )
    if PASSWORD_VARIABLE in os.environ or not key.is_file():
        return Signer(key, os.environ.get(PASSWORD_VARIABLE, ""))
    if sys.stdin and sys.stdin.isatty():
        return Signer(key, getpass.getpass(f"Password of {key.name}: "))
    try:
        return Signer(key)
    except InputError as error:
        if error.problems[0].message != WRONG_PASSWORD:
            raise
        raise InputError(
            say(
                "cannot be opened without a password; with no terminal to ask on, put it in the environment variable {variable}",
                variable=PASSWORD_VARIABLE,
            ),
            file=key,
        ) from None
