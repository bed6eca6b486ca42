"""How time and memory grow with a weighing file's rows."""

import random
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from .measuring import VOLUCERT, duration, process, row

FLAGS = ("--standard", "iso-8655:2022", "--nominal", "100 uL", "--json")


def written(count: int, suffix: str) -> Path:
    draw = random.Random(1)
    rows = [
        ("No.", "setting (uL)", "mass (mg)", "water temperature"),
        *((number + 1, 100, round(draw.gauss(99.7, 0.1), 2), 21.0) for number in range(count)),
    ]
    path = Path(f"{count}.{suffix}")
    if suffix == "csv":
        path.write_text("\n".join(",".join(map(str, cells)) for cells in rows))
    else:
        with xlsxwriter.Workbook(path) as workbook:
            sheet = workbook.add_worksheet()
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, cells)
    return path


def growth() -> Iterator[str]:
    for suffix in ("csv", "xlsx"):
        files = [written(count, suffix) for count in (1_000, 10_000, 100_000)]
        runs = [min(process(*VOLUCERT, "evaluate", file, *FLAGS) for _ in range(3)) for file in files]
        small, middle, large = (f"{duration(seconds)}, {megabytes:.0f} MB" for seconds, megabytes in runs)
        # Seconds per added row, in the upper range over the lower: 1 is linear.
        ratio = (runs[2][0] - runs[1][0]) / 90_000 / ((runs[1][0] - runs[0][0]) / 9_000)
        yield row(f"Evaluating 100,000 rows of {suffix}", large, f"10,000: {middle}; 1,000: {small}", ratio)
