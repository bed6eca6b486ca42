"""Read a user's password. It never goes on the command line, where others could see it."""

import getpass
import sys
from typing import Annotated

from typer import Option

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..terminal.console import t

PasswordStdin = Annotated[
    bool, Option("--password-stdin", help="Read the password from standard input, and do not ask for it.")
]
_MOST_BYTES = 10_000


def read_password(from_stdin: bool, *, is_new: bool = False) -> str:
    if from_stdin and sys.stdin:
        return _first_line()
    if not sys.stdin or not sys.stdin.isatty():
        raise InputError(
            say("there is no terminal to ask for the password on; send it to standard input"),
            "--password-stdin",
        )
    password = getpass.getpass(t(say("Password")) + ": ")
    if is_new and password != getpass.getpass(t(say("The same password again")) + ": "):
        raise InputError(say("the two passwords differ; type them again"))
    return password


def _first_line() -> str:
    try:
        return sys.stdin.buffer.readline(_MOST_BYTES).decode("utf-8-sig").rstrip("\r\n")
    except UnicodeError:
        raise InputError(say("send the password as UTF-8"), "--password-stdin") from None
