"""Results as paragraphs and grids of plain text."""

from .blocks import Block, Grid, Paragraph
from .comparison import comparison_blocks
from .pump import pump_blocks
from .summary import result_blocks

__all__ = ["Block", "Grid", "Paragraph", "comparison_blocks", "pump_blocks", "result_blocks"]
