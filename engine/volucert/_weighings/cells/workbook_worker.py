"""Unpack a workbook from standard input to JSON. It runs as a process of its own, with capped memory:
one stray cell far from the table makes the parser allocate the whole rectangle, and abort if it cannot."""

import contextlib
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

MEMORY = 2_000_000_000


Fault = tuple[int, int, str]
_XLSX_CELL = re.compile(rb'<c ([^>]*?r="([A-Z]+)(\d+)"[^>]*?)(?<!/)>(.*?)</c>', re.DOTALL)
_ODS_ERROR = re.compile(r"#[^\s\d].{1,14}|\w+ ?: ?\d{3}")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Unreported(NamedTuple):
    """What the parser does not tell of a sheet. It gives error cells and never-calculated formulas as empty, or as zero."""

    faults: list[Fault]
    hidden_rows: list[range]
    hidden_columns: list[range]


def unreported(data: bytes) -> dict[str, Unreported]:
    if not data.startswith(b"PK"):
        return dict(_in_xls(data))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return dict(_in_ods(archive.read("content.xml")))
        if "xl/workbook.xml" in archive.namelist():
            return {
                name: Unreported(
                    list(_xlsx_faults(xml)), _xlsx_hidden(xml, b"row"), _xlsx_hidden(xml, b"col")
                )
                for name, xml in _xlsx_sheets(archive)
            }
    return {}


def _xlsx_hidden(content: bytes, tag: bytes) -> list[range]:
    if b"hidden=" not in content:
        return []
    tags = re.findall(rb'<(?:\w+:)?%s [^>]*?hidden="(?:1|true)"[^>]*>' % tag, content)
    ends = [[int(number) for number in re.findall(rb' (?:r|min|max)="(\d+)"', one)] for one in tags]
    return [range(min(numbers) - 1, max(numbers)) for numbers in ends if numbers]


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = targets.get(link, "")
        member = target[1:] if target.startswith("/") else f"xl/{target}"
        if member in archive.namelist():
            yield sheet.get("name", ""), archive.read(member)


def _xlsx_faults(content: bytes) -> Iterator[Fault]:
    if b"<f" not in content and b't="e"' not in content:
        return
    for cell in _XLSX_CELL.finditer(content):
        attributes, letters, number, inside = cell.groups()
        value = re.search(rb"<v>([^<]+)</v>", inside)
        never_calculated = b"<f" in inside and not value and b't="str"' not in attributes
        if b't="e"' in attributes or never_calculated:
            column = sum((code - 64) * 26**power for power, code in enumerate(reversed(letters))) - 1
            yield int(number) - 1, column, value[1].decode() if value else "=…"


def _in_xls(data: bytes) -> Iterator[tuple[str, Unreported]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        ragged_rows=True,
        ignore_workbook_corruption=True,
        formatting_info=True,
    )
    for sheet in book.sheets():
        faults = [
            (row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A"))
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        rows, columns = (
            [range(index, index + 1) for index, line in lines.items() if line.hidden]
            for lines in (sheet.rowinfo_map, sheet.colinfo_map)
        )
        yield sheet.name, Unreported(faults, rows, columns)


def _in_ods(content: bytes) -> Iterator[tuple[str, Unreported]]:
    if not any(sign in content for sign in (b":formula=", b'"error"', b":visibility=")):
        return
    for table in ElementTree.fromstring(content).iter(f"{_ODS_TABLE}table"):
        rows = list(_ods_spans(table.iter(f"{_ODS_TABLE}table-row"), "rows"))
        columns = list(_ods_spans(table.iter(f"{_ODS_TABLE}table-column"), "columns"))
        faults = [
            (row.start, column.start, text)
            for row, line in rows
            for column, cell in _ods_spans(line, "columns")
            if (text := _ods_fault(cell))
        ]
        hidden_rows, hidden_columns = (
            [span for span, line in lines if line.get(f"{_ODS_TABLE}visibility", "visible") != "visible"]
            for lines in (rows, columns)
        )
        yield table.get(f"{_ODS_TABLE}name", ""), Unreported(faults, hidden_rows, hidden_columns)


def _ods_spans(
    elements: Iterable[ElementTree.Element], kind: str
) -> Iterator[tuple[range, ElementTree.Element]]:
    span = range(0)
    for element in elements:
        span = range(span.stop, span.stop + int(element.get(f"{_ODS_TABLE}number-{kind}-repeated", 1)))
        yield span, element


def _ods_fault(cell: ElementTree.Element) -> str:
    shown = "".join(text for part in cell.iterfind("{*}p") for text in part.itertext()).strip()
    types = [value for key, value in cell.items() if key.endswith("}value-type")]
    if "error" in types:
        return shown or "#N/A"
    if cell.get(f"{_ODS_TABLE}formula") is None:
        return ""
    if _ODS_ERROR.fullmatch(shown):
        return shown
    return "" if types or shown or len(cell) else "=…"


def unpack(data: bytes, max_rows: int, max_columns: int, max_cells: int) -> dict[str, dict[str, Any]] | None:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    further = unreported(data)
    visible = {one.name for one in workbook.sheets_metadata if one.visible == SheetVisibleEnum.Visible}
    sheets = {}
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if last_row >= max_rows or last_column >= max_columns or max_cells < 0:
            return None
        rows = [list(row) for row in sheet.to_python(skip_empty_area=False)]
        faults, hidden_rows, hidden_columns = further.get(name, Unreported([], [], []))
        sheets[name] = {
            "cells": rows,
            "is_hidden": name not in visible,
            "rows": [row for span in hidden_rows for row in range(span.start, min(span.stop, last_row + 1))],
            "columns": [
                one for span in hidden_columns for one in range(span.start, min(span.stop, last_column + 1))
            ],
        }
        for row, column, text in faults:
            if row >= max_rows or column >= max_columns:
                return None
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    return sheets


def cap_memory() -> None:
    if sys.platform == "win32":
        import ctypes
        import struct

        kernel = ctypes.windll.kernel32
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION: a limit on the process's memory, and no crash dialogue.
        limits = struct.pack("=16xI92xQ24x", 0x100 | 0x400, MEMORY)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
        return
    import resource

    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


if __name__ == "__main__":
    cap_memory()
    sys.stdout.write(json.dumps(unpack(sys.stdin.buffer.read(), *map(int, sys.argv[1:])), default=str))
