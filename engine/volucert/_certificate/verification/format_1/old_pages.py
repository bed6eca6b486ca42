"""Hold format 1's pages against its result."""

import re
import unicodedata
from collections.abc import Iterator

from ...._ground.messages import Message, say
from ...embedded import Contents
from ..verdict_line import shows_only, wrong_verdict
from .old_rows import ANY_WORDS, Cell, line_rows, series_rows
from .old_words import OldLanguage

_UNSEEN = re.compile(r"[\s\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\U000e0100-\U000e01ef]+")


def misprints(contents: Contents) -> Iterator[Message]:
    languages = [OldLanguage(code, own) for code, own in contents.wordings.items()]
    pages = _squeezed(contents.text)
    record = contents.record
    names = (
        record.certificate.number,
        record.instrument.serial,
        record.instrument.asset,
        record.date,
        record.lab.name,
        record.customer.name,
    )
    for name in names:
        if name and not re.search(_pattern(languages[0].name(name)), pages):
            yield say("The pages do not show “{value}”, which the embedded record has.", value=name)
    verdict = contents.stated.verdict
    if not all(_shows_verdict(verdict, language, pages, contents) for language in languages):
        yield wrong_verdict(verdict)
    yield from _wrong_rows(contents, languages, pages)


def _shows_verdict(verdict: str, language: OldLanguage, pages: str, contents: Contents) -> bool:
    lines = {name: _as_extracted(line, pages) for name, line in language.verdict_lines().items()}
    return shows_only(verdict, lines, pages, contents.record_data(), _squeezed)


def _wrong_rows(contents: Contents, languages: list[OldLanguage], pages: str) -> Iterator[Message]:
    stated = contents.stated
    of_series = series_rows(stated, contents.stated_standard, contents.record.instrument.channels)
    rows = [(stated.label(index), row) for index, row in of_series]
    rows += [(say("Fit"), row) for row in line_rows(stated)]
    position = 0
    for name, cells in rows:
        pattern = "".join(_cell_pattern(cell, languages) for cell in cells)
        if found := re.compile(pattern).search(pages, position):
            position = found.end()
            continue
        yield say(
            "The printed row for {series} is not that of the embedded result, which is: {cells}.",
            series=name,
            cells=[_printed(cell, languages[0]).replace(ANY_WORDS, "") for cell in cells],
        )


def _printed(cell: Cell, language: OldLanguage) -> str:
    if cell.verdict:
        return language.verdict(cell.verdict)
    return cell.text.format(*map(language.figure, cell.figures))


def _cell_pattern(cell: Cell, languages: list[OldLanguage]) -> str:
    """A cell stands once more in the second language, if it differs there."""
    first, last = (_pattern(_printed(cell, language)) for language in (languages[0], languages[-1]))
    if first != last:
        return first + last
    if ANY_WORDS in cell.text and len(languages) > 1:
        return f"{first}(?:{last})?"
    return first


def _squeezed(text: str) -> str:
    # Characters that share a glyph come back from a page as one of them.
    return _UNSEEN.sub("", unicodedata.normalize("NFKC", text))


def _pattern(text: str) -> str:
    return "".join(map(_character_pattern, _squeezed(text)))


def _character_pattern(character: str) -> str:
    if character == ANY_WORDS:
        return r"\D{0,30}?"
    # A letter drawn in two glyphs, as ị was, comes back as its base and any letter with the same mark.
    base = unicodedata.normalize("NFD", character)[0]
    if base != character and base.isascii() and base.isalpha():
        return rf"(?:{character}|{base}[\u00c0-\u036f\u1e00-\u1eff])"
    return re.escape(character)


def _as_extracted(line: str, pages: str) -> str:
    found = re.search(_pattern(line), pages)
    return found[0] if found else _squeezed(line)
