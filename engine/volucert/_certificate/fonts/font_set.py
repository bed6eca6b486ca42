"""The fonts of one lab's documents, loaded once per process."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from ..._ground.errors import InputError
from ..._ground.messages import say
from .faces import CJK, SANS, Face, lab_faces, shipped_faces
from .font_paths import ascii_path

# The names that the shipped files have in themselves.
_OWN_NAMES = {SANS: "Noto Sans", CJK: "Noto Sans CJK JP"}


class FontSet:
    """The shipped fonts, and after them the lab's, for the characters that those lack."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.added = [
            face for number, path in enumerate(paths, 1) for face in lab_faces(path, f"Volucert Lab {number}")
        ]
        self.faces = [*shipped_faces(), *self.added]
        self.met: dict[int, Any] = {}  # WeasyPrint's own account of each font, for all documents

    @cached_property
    def _covered(self) -> frozenset[int]:
        covered = {ord("\n")}
        for face in {face.family: face for face in self.faces}.values():
            covered.update(face.outlines.unicodes, face.outlines.variation_selectors)
        return frozenset(covered)

    def uncovered(self, text: str) -> list[str]:
        return sorted(character for character in set(text) if ord(character) not in self._covered)

    def with_added_families(self, markup: str) -> str:
        """CSS, HTML or SVG in which the lab's fonts follow ours wherever those are named."""
        for family in reversed(dict.fromkeys(face.family for face in self.added)):
            markup = markup.replace(f'"{CJK}"', f'"{CJK}", "{family}"')
            markup = markup.replace(f'font-family="{SANS}, {CJK}', f'font-family="{SANS}, {CJK}, {family}')
        return markup

    @cached_property
    def configuration(self) -> Any:
        """Under our own family names, so that no font installed on the machine stands in for one of them.

        Registered where they lie: @font-face would copy 33 MB to a temporary folder in every process.
        """
        from weasyprint.text import ffi, fonts

        configuration = fonts.FontConfiguration()
        for face in self.faces:
            path = ascii_path(face.path or bytes(face.outlines.blob.data))
            ffi.fontconfig.FcConfigParseAndLoadFromMemory(
                configuration._config, _renaming(face).encode(), True
            )
            if not ffi.fontconfig.FcConfigAppFontAddFile(configuration._config, path.encode()):
                raise InputError(say("the font cannot be loaded from here"), file=path)
        font_map = ffi.ffi.cast("PangoFcFontMap *", configuration.font_map)
        ffi.pangoft2.pango_fc_font_map_config_changed(font_map)
        return configuration


def _renaming(face: Face) -> str:
    """A rule for the files added from here on."""
    names = "".join(f"<string>{name}</string>" for name in (face.family, _OWN_NAMES.get(face.family)) if name)
    edit = f'<edit name="family" mode="assign_replace">{names}</edit>'
    return f'<fontconfig><match target="scan">{edit}</match></fontconfig>'


def font_set(paths: Sequence[Path] = ()) -> FontSet:
    return _loaded(tuple((path, _modified(path)) for path in paths))


def _modified(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0  # reading the file will say what is wrong


@lru_cache(maxsize=4)
def _loaded(files: tuple[tuple[Path, int], ...]) -> FontSet:
    return FontSet([path for path, _ in files])


def no_font(characters: Iterable[str], field: str = "") -> InputError:
    names = [f"“{one}” ({_code(one)})" for one in list(characters)[:5]]
    return InputError(
        say(
            'no font has {characters}; name one that does in the lab file, as fonts = ["FILE.ttf"], or write it another way',
            characters=names,
        ),
        field,
    )


def _code(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
