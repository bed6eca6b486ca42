"""Unpack a workbook from standard input to JSON. It runs as a process of its own, with capped memory:
one stray cell far from the table makes the parser allocate the whole rectangle, and abort if it cannot."""

import contextlib
import io
import json
import re
import sys
import zipfile
from typing import Any

MEMORY = 2_000_000_000


def faulty_cells(data: bytes) -> dict[str, list[tuple[int, int, str]]]:
    """An xlsx file's error cells and never-calculated formulas, which the parser reports as empty."""
    from xml.etree import ElementTree

    found: dict[str, list[tuple[int, int, str]]] = {}
    with contextlib.suppress(KeyError, zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        targets = {
            link.get("Id"): link.get("Target", "")
            for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            content = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            for cell in (
                re.finditer(rb'<c ([^>]*?r="([A-Z]+)(\d+)"[^>]*?)(?<!/)>(.*?)</c>', content, re.DOTALL)
                if b"<f" in content or b't="e"' in content
                else ()
            ):
                value = re.search(rb"<v>([^<]+)</v>", cell[4])
                if b't="e"' in cell[1] or (b"<f" in cell[4] and not value and b't="str"' not in cell[1]):
                    column = sum((code - 64) * 26**power for power, code in enumerate(reversed(cell[2]))) - 1
                    found.setdefault(sheet.get("name", ""), []).append(
                        (int(cell[3]) - 1, column, value[1].decode() if value else "=…")
                    )
    return found


def unpack(data: bytes, max_rows: int, max_columns: int, max_cells: int) -> dict[str, list[list[Any]]] | None:
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    faults = faulty_cells(data)
    sheets = {}
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if last_row >= max_rows or last_column >= max_columns or max_cells < 0:
            return None
        sheets[name] = rows = [list(row) for row in sheet.to_python(skip_empty_area=False)]
        for row, column, text in faults.get(name, ()):
            if row >= max_rows or column >= max_columns:
                return None
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    return sheets


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    sys.stdout.write(json.dumps(unpack(sys.stdin.buffer.read(), *map(int, sys.argv[1:])), default=str))
