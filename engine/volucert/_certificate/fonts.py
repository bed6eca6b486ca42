"""The fonts that ship with the install, and embedding only the glyphs that a document uses.

Pages are laid out with the whole fonts, loaded once per process. Left to itself, WeasyPrint would then take
seconds to subset them, or keep 65,000 empty glyph slots; so the subsetting is done here.
"""

import copy
import importlib.util
import multiprocessing.util
import shutil
import tempfile
import unicodedata
from collections.abc import Iterable
from functools import cache, partial
from html import escape
from pathlib import Path
from typing import Any

import uharfbuzz as hb

from .._errors import InputError
from .._messages import say

# Family, weight, package and the file in it.
FACES = {
    "sans": ("Volucert Sans", 400, "fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    "sans-bold": ("Volucert Sans", 700, "fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    "cjk": ("Volucert CJK", 400, "noto_cjk_sans_jp_regular", "NotoSansCJKjp-Regular.otf"),
    "cjk-bold": ("Volucert CJK", 700, "noto_cjk_sans_jp_bold", "NotoSansCJKjp-Bold.otf"),
}
_met: dict[int, Any] = {}
_LAYOUT_TABLES = (b"GSUB", b"GPOS", b"GDEF", b"BASE", b"vhea", b"vmtx", b"VORG", b"STAT")


def _tag(name: bytes) -> int:
    return int.from_bytes(name, "big")


def font_file(name: str) -> Path:
    *_, package, file = FACES[name]
    spec = importlib.util.find_spec(package)
    if not spec or not spec.origin:
        raise InputError(f"the font package {package} is missing; install Volucert again")
    return Path(spec.origin).parent / file


@cache
def _face(name: str) -> Any:
    face = hb.Face(hb.Blob.from_file_path(str(font_file(name))))
    if not face.has_var_data:
        return face
    # A PDF cannot hold a variable font.
    plan = hb.SubsetInput()
    plan.unicode_set.update(face.unicodes)
    plan.pin_axis_location(face, "wght", FACES[name][1])
    plan.pin_axis_location(face, "wdth", 100)
    plan.flags = hb.SubsetFlags.NO_HINTING
    return hb.Face(hb.subset(face, plan).blob)


def font_configuration() -> Any:
    """Our fonts under our own family names, so that none installed on the machine stands in for them.

    Registered where they lie: @font-face would copy 33 MB to a temporary folder in every process.
    """
    from weasyprint.text import ffi, fonts

    configuration = fonts.FontConfiguration()
    folder = tempfile.mkdtemp(prefix="volucert-")
    # Unlike atexit, this also runs in a pool's workers.
    multiprocessing.util.Finalize(None, shutil.rmtree, (folder, True), exitpriority=0)
    for name, (family, *_) in FACES.items():
        path = font_file(name)
        if path.stat().st_size != _size(name):
            (path := Path(folder, name)).write_bytes(_face(name).blob.data)
        rule = f'<test name="file"><string>{escape(path.as_posix())}</string></test><edit name="family" mode="prepend"><string>{family}</string></edit>'
        ffi.fontconfig.FcConfigParseAndLoadFromMemory(
            configuration._config,
            f'<fontconfig><match target="scan">{rule}</match></fontconfig>'.encode(),
            True,
        )
        if not ffi.fontconfig.FcConfigAppFontAddFile(
            configuration._config, path.as_posix().encode(fonts.PREFERRED_ENCODING)
        ):
            raise InputError(f"the font {path.name} cannot be loaded; install Volucert again")
    ffi.pangoft2.pango_fc_font_map_config_changed(ffi.ffi.cast("PangoFcFontMap *", configuration.font_map))
    return configuration


@cache
def _covered() -> frozenset[int]:
    return (
        frozenset(_face("sans").unicodes)
        | frozenset(_face("cjk").unicodes)
        | frozenset(_face("cjk").variation_selectors)
        | {10}
    )


def uncovered(text: Iterable[str]) -> list[str]:
    covered = _covered()
    return sorted(character for character in set(text) if ord(character) not in covered)


def no_font(characters: Iterable[str], field: str = "") -> InputError:
    names = [
        f"“{c}” (U+{ord(c):04X} {unicodedata.name(c, '')})".replace(" )", ")") for c in list(characters)[:10]
    ]
    return InputError(
        say("no font that ships with Volucert has {characters}; write it another way", characters=names),
        field,
    )


class Embedded(dict[int, Any]):
    """Stands in for a document's own table of fonts, to give each font our subsetting as it is added."""

    def __init__(self) -> None:
        super().__init__()
        self.bare_cff: dict[bytes, bytes] = {}

    def __contains__(self, key: Any) -> bool:
        # WeasyPrint copies a font's whole file when it first meets it, which need happen only once.
        if not super().__contains__(key) and key in _met:
            self._adopt(key)
        return super().__contains__(key)

    def __setitem__(self, key: int, font: Any) -> None:
        font.name_in_faces = next((name for name in FACES if len(font.file_content) == _size(name)), None)
        if font.name_in_faces:
            # Its own are rounded from the size at which it was met, which would tie one document to another.
            extents = hb.Font(_face(font.name_in_faces)).get_font_extents("ltr")
            font.ascent, font.descent = (
                1000 * edge // font.upem for edge in (extents.ascender, extents.descender)
            )
            # Subsets are cut from the file itself; of this 16 MB copy, only the tag of its type is read.
            font.file_content = font.file_content[:4]
        _met[key] = font
        self._adopt(key)

    def _adopt(self, key: int) -> None:
        font = copy.copy(_met[key])
        font.widths, font.to_unicode, font.missing = {}, {}, {}
        font.subset = partial(self._subset, font)
        super().__setitem__(key, font)

    def _subset(self, font: Any, glyphs: dict[int, str], _hinting: bool) -> None:
        if (name := font.name_in_faces) is None or font.missing:
            raise no_font(map(chr, font.missing) if font.missing else "".join(glyphs.values()))
        plan = hb.SubsetInput()
        plan.glyph_set.update(glyphs)
        plan.drop_table_tag_set.update(map(_tag, _LAYOUT_TABLES))
        outlines_are_cff = font.type == "otf"
        # A CID-keyed font keeps each glyph's old number in its charset, so it can be packed tight.
        plan.flags = (
            hb.SubsetFlags.NO_HINTING
            | hb.SubsetFlags.NOTDEF_OUTLINE
            | (hb.SubsetFlags.DESUBROUTINIZE if outlines_are_cff else hb.SubsetFlags.RETAIN_GIDS)
        )
        subset = hb.subset(_face(name), plan)
        font.file_content = bytes(subset.blob.data)
        if outlines_are_cff:
            self.bare_cff[font.file_content] = bytes(subset.reference_table("CFF ").data)

    def finish(self, pdf: Any) -> None:
        """Viewers look glyphs up by that charset only if the font is embedded without its OpenType wrapper."""
        for entry in pdf.objects:
            if isinstance(entry, dict):
                if entry.get("Subtype") == "/CIDFontType0":
                    del entry["CIDToGIDMap"]
            elif getattr(entry, "extra", {}).get("Subtype") == "/OpenType":
                entry.stream = [self.bare_cff[entry.stream[0]]]
                entry.extra["Subtype"] = "/CIDFontType0C"


@cache
def _size(name: str) -> int:
    return len(_face(name).blob)
