"""Embed only the glyphs that a document uses.

Pages are laid out with the whole fonts. Left to itself, WeasyPrint would then take seconds to subset them, or
keep 65,000 empty glyph slots; so the subsetting is done here.
"""

import copy
from functools import partial
from typing import Any

import uharfbuzz as hb

from .faces import CJK, Face, tag
from .font_set import FontSet, no_font

_LAYOUT_TABLES = ("GSUB", "GPOS", "GDEF", "BASE", "vhea", "vmtx", "VORG", "STAT")
_NO_TEXT = "\u200b"


class _TextLayer(dict[int, str]):
    """What each glyph stands for when text is copied or searched.

    Of a letter drawn in several glyphs, WeasyPrint gives all the text to one and none to the rest, and they
    would keep that meaning throughout the document.
    """

    def __init__(self, face: Face) -> None:
        super().__init__()
        self.face = face

    def __setitem__(self, glyph: int, text: str) -> None:
        is_its_own = len(text) == 1 and self.face.font.get_nominal_glyph(ord(text)) == glyph
        # A Chinese shape is not the nominal glyph of its character, and is right as it is.
        is_regional = len(text) == 1 and self.face.family == CJK
        if not is_its_own and not is_regional:
            text = self.face.characters.get(glyph) or text or _NO_TEXT
        super().__setitem__(glyph, text)


class Embedded(dict[int, Any]):
    """Stands in for a document's own table of fonts, to give each font our subsetting as it is added."""

    def __init__(self, fonts: FontSet) -> None:
        super().__init__()
        self.fonts = fonts
        self.bare_cff: dict[bytes, bytes] = {}

    def __contains__(self, key: Any) -> bool:
        # WeasyPrint copies a font's whole file when it first meets it, which need happen only once.
        if not super().__contains__(key) and key in self.fonts.met:
            self._adopt(key)
        return super().__contains__(key)

    def __setitem__(self, key: int, font: Any) -> None:
        font.our_face = next((face for face in self.fonts.faces if face.is_in(font.file_content)), None)
        if font.our_face:
            # Its own are rounded from the size at which it was met, which would tie one document to another.
            extents = font.our_face.font.get_font_extents("ltr")
            font.ascent = 1000 * extents.ascender // font.upem
            font.descent = 1000 * extents.descender // font.upem
            # Subsets are cut from the file itself; of this 16 MB copy, only the tag of its type is read.
            font.file_content = font.file_content[:4]
        self.fonts.met[key] = font
        self._adopt(key)

    def _adopt(self, key: int) -> None:
        font = copy.copy(self.fonts.met[key])
        font.widths, font.missing = {}, {}
        font.to_unicode = _TextLayer(font.our_face) if font.our_face else {}
        font.subset = partial(self._subset, font)
        super().__setitem__(key, font)

    def _subset(self, font: Any, glyphs: dict[int, str], _hinting: bool) -> None:
        if font.missing:
            raise no_font(map(chr, font.missing))
        if not font.our_face:
            raise no_font("".join(glyphs.values()))
        plan = hb.SubsetInput()
        plan.glyph_set.update(glyphs)
        plan.drop_table_tag_set.update(map(tag, _LAYOUT_TABLES))
        plan.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE | hb.SubsetFlags.DESUBROUTINIZE
        # Our CID-keyed font keeps each glyph's old number in its charset, so it alone can be packed tight.
        if font.our_face.family != CJK:
            plan.flags |= hb.SubsetFlags.RETAIN_GIDS
        subset = hb.subset(font.our_face.outlines, plan)
        font.file_content = bytes(subset.blob.data)
        if font.type == "otf":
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
