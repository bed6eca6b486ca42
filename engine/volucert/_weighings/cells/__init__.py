"""The first step: from the bytes of a text, a log or a workbook to rows of cells."""
