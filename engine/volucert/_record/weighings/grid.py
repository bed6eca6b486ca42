from ..._weighings.cells.grid import Cell, Row, is_numeric, letter, text_of

__all__ = ["Cell", "Row", "is_numeric", "letter", "text_of"]
