"""A validation report (ISO/IEC 17025 7.11): the published worked examples, run on this installation."""

import datetime
import hashlib
import importlib.metadata
import platform
from pathlib import Path

from .._resources import STANDARDS
from .._standard import Catalogue
from .._version import __version__
from .examples import Trial, run_examples

_PACKAGE = Path(__file__).parent.parent


def _cell(value: object) -> str:
    text = f"{value:.9g}" if isinstance(value, float) else " ".join(str(value).split())
    return "".join(f"\\{c}" if c in "|<>[]`*\\" else c for c in text) or "–"


def _row(trial: Trial) -> str:
    expected = trial.expected
    wanted = (
        ""
        if not expected
        else _cell(expected.value) + (f" ± {expected.tolerance:g}" if expected.tolerance else "")
    )
    cells = [
        expected.path if expected else trial.place,
        expected.printed if expected else "",
        wanted,
        trial.ours,
        f"FAILS: {trial.fault}" if trial.fault else "agrees",
        expected.reason if expected else "",
    ]
    return "| " + " | ".join(map(_cell, cells)) + " |"


def selftest(catalogue: Catalogue) -> tuple[str, int, int]:
    """The report as Markdown, the number of figures compared, and the number that failed."""
    code = hashlib.sha256(
        b"".join(path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py"), key=Path.as_posix))
    ).hexdigest()
    body: list[str] = []
    files: dict[Path, None] = {}
    trials: list[Trial] = []
    for standard_id, file in catalogue.files.items():
        standard = catalogue.get(standard_id)
        files |= dict.fromkeys(one.path for one in catalogue.lineage(file))
        own = run_examples(standard)
        trials += own
        body += [
            f"## {standard_id}, revision {standard.revision}",
            "",
            f"SHA-256 of the resolved standard, as on certificates: `{standard.sha256}`",
            "",
        ]
        body += [] if own else ["This file holds no worked example.", ""]
        for example in standard.examples:
            body += [
                f"### {_cell(example.title)} ({_cell(example.source)})",
                "",
                "| Figure | Printed | Expected | Ours | Outcome | Why the printed value differs |",
                "|---|---|---|---|---|---|",
            ]
            body += [*(_row(trial) for trial in own if trial.example is example), ""]
    failed = sum(bool(trial.fault) for trial in trials)
    libraries = ", ".join(
        f"{name} {importlib.metadata.version(name)}" for name in ("GTC", "numpy", "scipy", "pydantic")
    )
    head = [
        "# Volucert self-test",
        "",
        f"**{'FAILED' if failed else 'Passed'}:** {len(trials) - failed} of {len(trials)} figures agree.",
        "",
        f"- Date: {datetime.date.today()}",
        f"- Volucert {__version__}; SHA-256 of its Python files: `{code}`",
        f"- Python {platform.python_version()} on {platform.system()} {platform.machine()}; {libraries}",
        "",
    ]
    names = {
        path: path.relative_to(STANDARDS).as_posix() if path.is_relative_to(STANDARDS) else path.name
        for path in files
    }
    hashes = [
        "## Files",
        "",
        "| File | SHA-256 |",
        "|---|---|",
        *(
            f"| {_cell(name)} | `{hashlib.sha256(path.read_bytes()).hexdigest()}` |"
            for path, name in names.items()
        ),
    ]
    return "\n".join([*head, *body, *hashes, ""]), len(trials), failed
