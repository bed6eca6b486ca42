"""Turn messages, labels, figures and dates into one language."""

import datetime
import io
import re
import tomllib
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.dates import format_date
from babel.messages.pofile import PoFileError, read_po
from babel.numbers import get_decimal_symbol

from .errors import InputError, not_known
from .files import files_in, read_text
from .messages import Figure, Label, Message, english, fill, placeholders, say
from .resources import LOCALES

_SEPARATOR = say("{first}, {second}")


class Language:
    """Call it on anything that is to be shown. A plain string is the user's text, and stays as it is."""

    def __init__(self, code: str, catalogue: Mapping[str, str]) -> None:
        self.code = code
        self.catalogue = catalogue
        self.untranslated: set[str] = set()

    @cached_property
    def locale(self) -> Locale:
        return locale_of(self.code)

    @cached_property
    def decimal_sign(self) -> str:
        return get_decimal_symbol(self.locale)

    def __call__(self, words: object) -> str:
        if isinstance(words, Figure):
            return words.replace(".", self.decimal_sign).replace("-", "−")
        if isinstance(words, str):
            return words
        if isinstance(words, Message):
            template = words.template
            return fill(
                self.gettext(template) if isinstance(template, str) else self(template), words.values, self
            )
        if isinstance(words, Mapping):
            return words.get(self.code) or (
                self.gettext(english(words)) if isinstance(words, Label) else english(words)
            )
        if isinstance(words, list | tuple):
            return fill(self.gettext(str(_SEPARATOR.template)), {"first": "", "second": ""}, str).join(
                map(self, words)
            )
        if isinstance(words, datetime.date):
            return format_date(words, "d MMMM y" if self.code == "en" else "long", self.locale)
        return "" if words is None else str(words)

    def gettext(self, template: str) -> str:
        if template in self.catalogue:
            return self.catalogue[template]
        if self.code != "en" and re.search(r"[a-z]{2}", re.sub(r"\{.*?\}", "", template)):
            self.untranslated.add(template)
        return template


def locale_of(code: str) -> Locale:
    try:
        return Locale.parse(code.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        raise InputError(
            say('"{code}" is not a language code; use one such as de or pt_BR', code=code)
        ) from None


def _catalogues(folder: Path | None) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {"en": []}
    for place in filter(None, (LOCALES, folder)):
        for path in files_in(place, ".po"):
            found.setdefault(path.stem, []).append(path)
    return found


def available(folder: Path | None = None) -> list[str]:
    return list(_catalogues(folder))


def language(code: str, folder: Path | None = None) -> Language:
    """A shipped language, or one from the lab's folder, whose wordings come first."""
    catalogues = _catalogues(folder)
    match = next((known for known in catalogues if known.lower() == code.lower().replace("-", "_")), None)
    if match is None:
        raise InputError(not_known(code, catalogues), "--lang")
    merged: dict[str, str] = {}
    for path in catalogues[match]:
        wordings = _read_catalogue(path, path.stat().st_mtime_ns)
        merged |= wordings if path.parent == LOCALES else _with_reworded(wordings)
    return Language(match, merged)


def _with_reworded(wordings: dict[str, str]) -> dict[str, str]:
    """A lab's translation of a text still serves after the English has been reworded."""
    inherited = {today: wordings[earlier] for today, earlier in _reworded().items() if earlier in wordings}
    return inherited | wordings


@cache
def _reworded() -> dict[str, str]:
    return tomllib.loads((LOCALES / "reworded.toml").read_text(encoding="utf-8"))


def languages(codes: str, folder: Path | None = None) -> list[Language]:
    """The one or two languages of a document: "zh", or "zh+en"."""
    parts = re.split(r"\s*\+\s*", codes.strip())
    if len(parts) > 2 or len(set(parts)) < len(parts):
        raise InputError(say("give one language, or two different ones such as zh+en"), "--lang")
    return [language(part, folder) for part in parts]


@lru_cache(maxsize=16)
def _read_catalogue(path: Path, _modified: int) -> dict[str, str]:
    try:
        entries = read_po(io.StringIO(read_text(path).text), abort_invalid=True)
    except (PoFileError, ValueError, LookupError, UnknownLocaleError) as error:
        raise InputError(f"not a valid gettext catalogue: {error}", file=path) from None
    catalogue = {}
    for entry in entries:
        if entry.id and entry.string and not entry.fuzzy and isinstance(entry.id, str):
            # A lost placeholder would drop a figure from a certificate.
            if placeholders(entry.id) != placeholders(str(entry.string)):
                wanted = " ".join(f"{{{name}}}" for name in sorted(placeholders(entry.id))) or "none"
                raise InputError(
                    f"the translation must keep these placeholders: {wanted}", f"line {entry.lineno}", path
                )
            catalogue[entry.id] = str(entry.string)
    return catalogue
