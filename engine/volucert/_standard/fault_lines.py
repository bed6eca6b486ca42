"""Place each fault of a standard on a line of the file that holds it, and say what to write there."""

import re
from collections.abc import Iterable

from .._ground.errors import Problem
from .._ground.messages import Message, english
from .._ground.toml_text import line_of
from .standard_file import NOT_INHERITED, SINGLE_ENTRIES, StandardFile

_SOURCE = 'source = { document = "…", clause = "…", grade = "primary" }'
_SAMPLES = {
    "format": "format = 1",
    "id": 'id = "my-standard:2026"',
    "revision": "revision = 1",
    "code": 'code = "XY 123:2026"',
    "title": 'title = "…"',
    "source": _SOURCE,
    "document": _SOURCE,
    "grade": 'grade = "primary" (read in the text), "secondary", "own" or "unconfirmed"',
    "severity": 'severity = "required" or "advisory"',
    "require": 'require = "n >= 10"',
    "when": "when = \"kind == 'pipette'\"",
    "formula": 'formula = "2 * nominal"',
    "per": 'per = "series" or "delivery"',
    "acts_on": 'acts_on = "value", or the name of an input',
    "text": 'text = "…"',
    "keys": 'keys = { nominal = "exact" }',
    "columns": 'columns = ["nominal", "tolerance"]',
    "rows": "rows = [[10, 0.02], [25, 0.03]]",
    "kinds": '[kinds.pipette], and under it title = "…"',
    "coverage": f"[coverage], and under it k = 2, probability = 95.45 and {_SOURCE}",
    "probability": "probability = 95.45",
    "plan": '[plan], and under it repetitions = 10 and settings = ["nominal"]',
    "repetitions": "repetitions = 10",
    "certificate": '[certificate], and under it tables = [["setting", "mean", "error", "expanded", "verdict"]]',
    "tables": 'tables = [["setting", "mean", "error", "expanded", "verdict"]]',
    "measurement": 'extends = ["common/gravimetric", "common/error-from-setting"] at the top, for a weighing method',
    "formulas": 'extends = ["common/gravimetric", "common/error-from-setting"] at the top, for a weighing method',
    "rounding": 'extends = "common/laboratory" at the top',
}


def placed(problems: Iterable[Problem], files: list[StandardFile]) -> list[Problem]:
    found = []
    for problem in problems:
        file = _holder(problem, files)
        line = _line(file, problem.field)
        where = f"{file.path}:{line}" if line else str(file.path)
        found.append(Problem(_with_sample(problem), problem.field, where))
    return found


def _with_sample(problem: Problem) -> Message | str:
    message = english(problem.message)
    sample = _SAMPLES.get(problem.field.rpartition(".")[2])
    if message.startswith("Input should be "):
        return message.replace("Input should be", "write", 1).replace("'", '"')
    if sample and message == "missing; add it":
        return f"missing; write {sample}"
    if sample and message.startswith(("missing", "expected a table", "expected a list")):
        return f"{message}. Write {sample}"
    return problem.message


def _holder(problem: Problem, files: list[StandardFile]) -> StandardFile:
    """The last file that has the entry."""
    candidates = [file for file in files if problem.file in ("", str(file.path))] or files
    depth_of_an_entry = 1 if problem.field.startswith(SINGLE_ENTRIES) or "." not in problem.field else 2
    for file in reversed(candidates):
        if _keys_in_common(file, problem.field) >= depth_of_an_entry:
            return file
    return candidates[-1]


def _keys_in_common(file: StandardFile, place: str) -> int:
    keys = [key.partition("[")[0] for key in place.split(".")]
    if keys[0] in NOT_INHERITED:
        return 0
    data: object = file.data
    depth = 0
    while depth < len(keys) and isinstance(data, dict) and keys[depth] in data:
        data, depth = data[keys[depth]], depth + 1
    return depth


def _line(file: StandardFile, place: str) -> int | None:
    line = line_of(file.text, place)
    row = re.search(r"\.rows\[(\d+)\]", place)
    return _line_of_row(file.text, line, int(row[1])) if line and row else line


def _line_of_row(text: str, first_line: int, wanted: int) -> int:
    """Counts the brackets that open inside the list of rows."""
    depth = row = 0
    for number, line in enumerate(text.split("\n")[first_line - 1 :], first_line):
        for bracket in re.findall(r"[][]", re.sub(r'"[^"]*"|#.*', "", line)):
            depth += 1 if bracket == "[" else -1
            row += bracket == "[" and depth == 2
            if row == wanted:
                return number
            if not depth:
                return first_line
    return first_line
