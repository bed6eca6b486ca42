"""Decode text as Notepad, Excel and balances save it."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from .errors import InputError, excerpt
from .messages import say

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 5000


class UnknownEncodingError(InputError):
    pass


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool = False


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Text with LF line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and (zeros := data[:_SAMPLE].count(0)) > len(data[:_SAMPLE]) // 8:
        encoding = "utf-16-be" if data[:_SAMPLE:2].count(0) > zeros / 2 else "utf-16-le"
    try:
        found = Decoded(data.decode(encoding or "utf-8"), encoding or "utf-8")
    except LookupError:
        raise InputError(
            say('"{name}" is not an encoding; try utf-8, gbk, shift_jis or cp1252', name=excerpt(encoding)),
            "--encoding",
        ) from None
    except ValueError:
        if encoding:
            raise InputError(
                say("this is not valid {encoding} text; save the file as UTF-8", encoding=encoding)
            ) from None
        found = _legacy(data)
    text = found.text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(say("this is not a text file; save it as UTF-8 text or as a workbook"))
    return found._replace(text=text.replace("\r\n", "\n").replace("\r", "\n"))


def _common_in(charset: str, last_lead_byte: int) -> Callable[[str], float]:
    """National sets put symbols, kana and everyday characters first, and rare characters after them."""

    def commonness(character: str) -> float:
        code = character.encode(charset, "ignore")
        if len(code) != 2 or code[0] < 0xA1:
            return 0.0
        return 1.0 if code[0] <= last_lead_byte else 0.4

    def score(run: str) -> float:
        return sum(map(commonness, run))

    return score


def _western(run: str) -> float:
    """Western text has its accents and signs singly or in pairs, among ASCII letters."""
    usual = sum(c in "µ°±²³·×§©®€–—‘’“”„…\xa0" or ("À" <= c <= "ÿ") for c in run)
    return usual * (0.9 if len(run) <= 2 else 0.3)


_LEGACY = {"gb18030": _common_in("gb2312", 0xD7), "cp932": _common_in("euc_jp", 0xCF), "cp1252": _western}


def _legacy(data: bytes) -> Decoded:
    # General detectors misjudge a table whose only non-ASCII bytes are one "µ" or a short header.
    scored = []
    for encoding, score in _LEGACY.items():
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        runs = [run[:_SAMPLE] for run in re.findall(r"[^\x00-\x7f]+", text)[:_SAMPLE]]
        scored.append((sum(map(score, runs)) / max(1, sum(map(len, runs))), encoding, text))
    scored.sort(reverse=True)
    if not scored or scored[0][0] < 0.6 or (len(scored) > 1 and scored[0][0] - scored[1][0] < 0.05):
        raise UnknownEncodingError(say("the text's encoding cannot be detected; save the file as UTF-8"))
    return Decoded(scored[0][2], scored[0][1], guessed=True)
