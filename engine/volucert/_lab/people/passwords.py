"""Accept, hash and check passwords, as NIST SP 800-63B advises."""

import threading
import unicodedata
from functools import cache
from typing import TYPE_CHECKING

from ..._ground.errors import InputError
from ..._ground.messages import say

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST, LONGEST = 15, 1024
# On zxcvbn's scale, a score below this means fewer than a million guesses.
_LEAST_SCORE = 2
_LONGEST_SCORED = 72
# Each hash takes 64 MB.
_at_once = threading.BoundedSemaphore(2)


@cache
def _hasher() -> "PasswordHasher":
    from argon2 import PasswordHasher

    # One lane, so that a login leaves the other cores to the readings.
    return PasswordHasher(time_cost=3, memory_cost=65536, parallelism=1)


def hash_of_new(password: str, *own_words: str) -> str:
    """Raises InputError for one that is too weak. `own_words` are the user's login and name."""
    from zxcvbn import zxcvbn

    text = unicodedata.normalize("NFC", password)
    if not SHORTEST <= len(text) <= LONGEST:
        message = say(
            "a password has from {least} to {most} characters; several words are easy to remember",
            least=SHORTEST,
            most=LONGEST,
        )
        raise InputError(message, "password")
    with _at_once:
        if zxcvbn(text[:_LONGEST_SCORED], [*own_words, "volucert"])["score"] < _LEAST_SCORE:
            raise InputError(say("this password is common, or easy to guess; choose another"), "password")
        return _hasher().hash(_as_bytes(password))


def is_right(password: str, stored_hash: str | None) -> bool:
    """With no hash it takes as long, so that the time does not tell which logins exist."""
    from argon2.exceptions import InvalidHashError, VerificationError

    with _at_once:
        if stored_hash is None:
            _hasher().hash(_as_bytes(password))
            return False
        try:
            return _hasher().verify(stored_hash, _as_bytes(password))
        except (InvalidHashError, VerificationError, UnicodeError):
            return False


def _as_bytes(password: str) -> bytes:
    return unicodedata.normalize("NFC", password).encode(errors="surrogatepass")
