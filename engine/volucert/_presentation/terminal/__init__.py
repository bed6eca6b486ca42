"""Results as paragraphs and grids of plain text."""

from .blocks import Block, Paragraph, TextTable
from .comparison import comparison_blocks
from .pump_report import pump_blocks
from .summary import result_blocks

__all__ = ["Block", "Paragraph", "TextTable", "comparison_blocks", "pump_blocks", "result_blocks"]
