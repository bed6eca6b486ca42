from ..._weighings.cells.workbook import is_workbook, workbook_sheets

__all__ = ["is_workbook", "workbook_sheets"]
