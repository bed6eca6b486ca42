"""File names that every system takes, and names that are not valid text."""

import os
import re
import sys
import unicodedata
from pathlib import Path

from .encoding import decode
from .errors import TOO_LONG, InputError
from .messages import say

ON_WINDOWS = sys.platform == "win32"
_LONGEST_NAME = 255
_WINDOWS_LONGEST_PATH = 259
_WINDOWS_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)
# A colon would hide the content in a stream of another file, and a last dot or space would be dropped.
_WINDOWS_REFUSES = re.compile(r'[<>:"|?*\x00-\x1f]|[^.][. ]+$')
_SURROGATE = re.compile("[\ud800-\udfff]")
_ODD_NAME = say("this computer cannot hold a file of this name; choose another, of letters and digits")


def safe_name(text: str) -> str:
    """The user's text as one harmless file name, on any system."""
    name = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", readable(text))).strip("._-")
    name = name.encode()[:150].decode(errors="ignore").rstrip(".") or "unnamed"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def readable(text: str) -> str:
    """Text that can be written out, though it may hold a file's name in other bytes than the system's.

    A zip archive from a Chinese or Japanese Windows leaves such names.
    """
    if not _SURROGATE.search(text):
        return text
    return re.sub(r"[^\s/]+", lambda word: _readable_word(word[0]), text)


def _readable_word(word: str) -> str:
    if not _SURROGATE.search(word):
        return word
    try:
        return decode(word.encode(errors="surrogateescape")).text
    except (InputError, UnicodeEncodeError):
        return _SURROGATE.sub("\ufffd", word)


def check_encodable(path: Path) -> None:
    try:
        encoded = os.fsencode(path)
    except UnicodeEncodeError:
        raise InputError(_ODD_NAME) from None
    if b"\0" in encoded:
        raise InputError(_ODD_NAME)


def check_new_name(path: Path) -> None:
    check_encodable(path)
    for name in path.parts[1:] if path.anchor else path.parts:
        length = len(name) if ON_WINDOWS else len(os.fsencode(name))
        if length > _LONGEST_NAME:
            raise InputError(TOO_LONG)
        if ON_WINDOWS and (_WINDOWS_DEVICE.match(name) or _WINDOWS_REFUSES.search(name)):
            raise InputError(_ODD_NAME)


def too_long_for_windows(path: Path) -> bool:
    """Unless long paths are switched on, Windows reports one as missing."""
    return ON_WINDOWS and len(str(path.absolute())) > _WINDOWS_LONGEST_PATH
