"""A validation report (ISO/IEC 17025 7.11): the published worked examples, run on this installation."""

import datetime
import hashlib
import importlib.metadata
import platform
from collections.abc import Iterator
from pathlib import Path

from .._ground.resources import PACKAGE, STANDARDS
from .._ground.version import __version__
from .._standard import Catalogue, Standard
from .worked_examples import ExampleFigure, run_examples


def _cell(value: object) -> str:
    text = f"{value:.9g}" if isinstance(value, float) else " ".join(str(value).split())
    return "".join(f"\\{c}" if c in "|<>[]`*\\" else c for c in text) or "–"


def _row(figure: ExampleFigure) -> str:
    outcome = f"FAILS: {figure.fault}" if figure.fault else "agrees"
    cells: list[object] = [figure.place, "", "", figure.ours, outcome, ""]
    if expected := figure.expected:
        wanted = _cell(expected.value)
        if expected.tolerance:
            wanted += f" ± {expected.tolerance:g}"
        cells = [expected.path, expected.printed, wanted, figure.ours, outcome, expected.reason]
    return "| " + " | ".join(map(_cell, cells)) + " |"


def selftest(catalogue: Catalogue) -> tuple[str, int, int]:
    """The report as Markdown, the number of figures compared, and the number that failed."""
    body: list[str] = []
    figures: list[ExampleFigure] = []
    for standard in map(catalogue.get, catalogue.files):
        own = run_examples(standard)
        figures += own
        body += _about_standard(standard, own)
    failed = sum(bool(figure.fault) for figure in figures)
    return "\n".join([*_head(len(figures), failed), *body, *_files(catalogue), ""]), len(figures), failed


def _head(compared: int, failed: int) -> list[str]:
    code = b"".join(path.read_bytes() for path in sorted(PACKAGE.rglob("*.py"), key=Path.as_posix))
    libraries = ", ".join(
        f"{name} {importlib.metadata.version(name)}" for name in ("GTC", "numpy", "scipy", "pydantic")
    )
    return [
        "# Volucert self-test",
        "",
        f"**{'FAILED' if failed else 'Passed'}:** {compared - failed} of {compared} figures agree.",
        "",
        f"- Date: {datetime.date.today()}",
        f"- Volucert {__version__}; SHA-256 of its Python files: `{hashlib.sha256(code).hexdigest()}`",
        f"- Python {platform.python_version()} on {platform.system()} {platform.machine()}; {libraries}",
        "",
    ]


def _about_standard(standard: Standard, figures: list[ExampleFigure]) -> Iterator[str]:
    yield from (f"## {standard.id}, revision {standard.revision}", "")
    yield from (f"SHA-256 of the resolved standard, as on certificates: `{standard.sha256}`", "")
    if not figures:
        yield from ("This file holds no worked example.", "")
    for example in standard.examples:
        yield from (f"### {_cell(example.title)} ({_cell(example.source)})", "")
        yield "| Figure | Printed | Expected | Ours | Outcome | Why the printed value differs |"
        yield "|---|---|---|---|---|---|"
        yield from (_row(figure) for figure in figures if figure.example is example)
        yield ""


def _files(catalogue: Catalogue) -> Iterator[str]:
    yield from ("## Files", "", "| File | SHA-256 |", "|---|---|")
    paths = [one.path for file in catalogue.files.values() for one in catalogue.lineage(file)]
    for path in dict.fromkeys(paths):
        name = path.relative_to(STANDARDS).as_posix() if path.is_relative_to(STANDARDS) else path.name
        yield f"| {_cell(name)} | `{hashlib.sha256(path.read_bytes()).hexdigest()}` |"
