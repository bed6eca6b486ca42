"""Open the lab's key. Its password never goes on the command line or into a file."""

import getpass
import os
import sys
from pathlib import Path

from .._api import InputError, Signer, load_record
from .._messages import say

PASSWORD_VARIABLE = "VOLUCERT_KEY_PASSWORD"


def signer_for(records: list[Path], sign: bool, key: Path | None) -> Signer | None:
    if key or not sign:
        return open_signer({key}) if key else None
    keys = set()
    for path in records:
        try:
            keys.add(load_record(path).lab.signing_key)
        except InputError:
            if len(records) == 1:  # in a batch it is reported in its turn
                raise
    return open_signer(keys)


def open_signer(keys: set[Path | None]) -> Signer:
    if len({found and found.resolve() for found in keys}) != 1 or not (key := keys.pop()):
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
    except InputError:
        raise InputError(
            say(
                "cannot be opened without a password; with no terminal to ask on, put it in the environment variable {variable}",
                variable=PASSWORD_VARIABLE,
            ),
            file=key,
        ) from None
