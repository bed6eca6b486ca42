"""Font files as static faces, which is all that a PDF can hold."""

import hashlib
import importlib.util
import io
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import uharfbuzz as hb

from ..._ground.errors import InputError
from ..._ground.files import MEGABYTE, read_bytes
from ..._ground.messages import say
from .font_paths import ascii_path

SANS, CJK = "Volucert Sans", "Volucert CJK"
FONT_LIMIT = 50 * MEGABYTE
_WEIGHTS = (400, 700)
# The package of each shipped font, and the file in it.
_SHIPPED = {
    "sans": ("fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    "cjk": ("noto_cjk_sans_jp_regular", "NotoSansCJKjp-Regular.otf"),
    "cjk-bold": ("noto_cjk_sans_jp_bold", "NotoSansCJKjp-Bold.otf"),
}
_COLOUR_TABLES = {"COLR", "CBDT", "SVG ", "sbix"}
_NO_EMBEDDING = 0x2  # in the OS/2 table's fsType


@dataclass(frozen=True, eq=False)
class Face:
    """`path` is None for a face that was made here, and is in no file yet."""

    family: str
    outlines: Any
    path: Path | None = None

    @cached_property
    def font(self) -> Any:
        return hb.Font(self.outlines)

    @cached_property
    def characters(self) -> dict[int, str]:
        """The character of each glyph. Of several, the ordinary ideograph comes before a radical."""
        codes = sorted(
            self.outlines.unicodes, key=lambda code: (0x2E80 <= code <= 0x2FDF, code), reverse=True
        )
        return {self.font.get_nominal_glyph(code): chr(code) for code in codes}

    @cached_property
    def digest(self) -> bytes:
        return hashlib.sha256(self.outlines.blob.data).digest()

    def is_in(self, content: bytes) -> bool:
        if len(content) != len(self.outlines.blob):
            return False
        return self.path is not None or content == self.outlines.blob.data


def tag(name: str) -> int:
    return int.from_bytes(name.encode(), "big")


def font_file(name: str) -> Path:
    package, file = _SHIPPED[name]
    spec = importlib.util.find_spec(package)
    if not spec or not spec.origin:
        raise InputError(f"the font package {package} is missing; install Volucert again")
    return Path(spec.origin).parent / file


def _opened(path: Path) -> Any:
    return hb.Face(hb.Blob.from_file_path(ascii_path(path)))  # mapped, so processes share it


@cache
def shipped_faces() -> tuple[Face, ...]:
    sans = _opened(font_file("sans"))
    # Substitutions take letters such as ị apart, and a PDF's text layer has one meaning for each glyph.
    latin = [Face(SANS, _static(sans, weight, substitutions=False)) for weight in _WEIGHTS]
    paths = [font_file("cjk"), font_file("cjk-bold")]
    return (*latin, *(Face(CJK, _opened(path), path) for path in paths))


def lab_faces(path: Path, family: str) -> list[Face]:
    """A variable font gives a regular face and a bold one."""
    outlines = hb.Face(read_bytes(path, FONT_LIMIT))
    if not _is_printable(outlines):
        raise InputError(
            say("expected a TrueType or OpenType font in one colour, such as a .ttf file"), file=path
        )
    if int.from_bytes(outlines.reference_table("OS/2").data[8:10], "big") & 0xF == _NO_EMBEDDING:
        raise InputError(say("this font's licence does not allow it in a PDF; use another"), file=path)
    has_weights = any(axis.tag == "wght" for axis in outlines.axis_infos)
    weights = _WEIGHTS if has_weights else _WEIGHTS[:1]
    try:
        return [Face(family, _static(outlines, weight, substitutions=True)) for weight in weights]
    except RuntimeError:
        raise InputError(say("missing or damaged"), file=path) from None


def _is_printable(outlines: Any) -> bool:
    tables = set(outlines.table_tags)
    if tables & _COLOUR_TABLES or not outlines.unicodes:
        return False
    return "glyf" in tables or ("CFF " in tables and _is_numbered_in_order(outlines))


def _is_numbered_in_order(outlines: Any) -> bool:
    """Viewers would draw the wrong glyphs of a CID-keyed font whose CIDs are not its glyphs' numbers."""
    from fontTools.cffLib import CFFFontSet  # type: ignore[import-untyped]

    fonts = CFFFontSet()
    try:
        fonts.decompile(io.BytesIO(outlines.reference_table("CFF ").data), None)
        names = fonts[0].charset if hasattr(fonts[0], "ROS") else []
    except Exception:  # a damaged file can fail anywhere in the parser
        return False
    return all(name == f"cid{number:05}" for number, name in enumerate(names) if number)


def _static(outlines: Any, weight: int, *, substitutions: bool) -> Any:
    plan = hb.SubsetInput()
    plan.unicode_set.update(outlines.unicodes)
    plan.flags = hb.SubsetFlags.NO_HINTING
    if substitutions:
        plan.flags |= hb.SubsetFlags.RETAIN_GIDS
    else:
        plan.drop_table_tag_set.add(tag("GSUB"))
    for axis in outlines.axis_infos:
        plan.pin_axis_location(outlines, axis.tag, weight if axis.tag == "wght" else axis.default_value)
    return hb.Face(hb.subset(outlines, plan).blob)
