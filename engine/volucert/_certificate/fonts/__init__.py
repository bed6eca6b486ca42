"""The fonts that ship with the install and those that a lab adds; embedding only the glyphs that are used."""

from .faces import font_file
from .font_set import FontSet, font_set, no_font

__all__ = ["FontSet", "font_file", "font_set", "no_font"]
