"""Today's code beside release 657628f, which is taken from the history and run on the same libraries."""

import compileall
import io
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import weighing_files
from .measuring import ROOT, duration, records, row

RELEASE = "657628f"
BATCH = 100
ROUNDS = 3
# The median time that evaluating takes in a warm process, for each record named.
_WARM_EVALUATION = """
import statistics, sys, time, volucert
seconds = []
for record in map(volucert.load_record, sys.argv[1:]):
    start = time.process_time()
    volucert.evaluate(record)
    seconds.append(time.process_time() - start)
print(statistics.median(seconds))
"""


@dataclass(frozen=True)
class Run:
    """The command line of one checkout."""

    checkout: Path
    arguments: tuple[object, ...]

    def output(self) -> str:
        variables = {**os.environ, "PYTHONPATH": str(self.checkout / "engine")}
        command = [sys.executable, *map(str, self.arguments)]
        return subprocess.run(command, env=variables, check=True, capture_output=True, text=True).stdout

    def seconds(self) -> tuple[float, float]:
        """By the clock, and of processor time in all its processes."""
        shutil.rmtree("out", ignore_errors=True)
        start, busy = time.perf_counter(), _children_seconds()
        self.output()
        return time.perf_counter() - start, _children_seconds() - busy


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _released() -> Path:
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        raise SystemExit(f"this needs a clone whose history has {RELEASE}")
    folder = Path("release").absolute()
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    for checkout in (folder, ROOT):
        compileall.compile_dir(checkout / "engine", quiet=1)
    return folder


def _in_turns(rounds: int, *runs: Run) -> list[tuple[float, float]]:
    """The median of each one's two times."""
    times = [[run.seconds() for run in runs] for _ in range(rounds)]
    return [
        (statistics.median(clock for clock, _ in own), statistics.median(busy for _, busy in own))
        for own in zip(*times, strict=True)
    ]


def _rows(
    work: str, ours: tuple[float, float], name: str, theirs: tuple[float, float], most: float | None
) -> Iterator[str]:
    for title, own, other in zip((work, "The same, in processor time"), ours, theirs, strict=True):
        yield row(title, duration(own), f"{name}, {duration(other)}", own / other, most=most)


def _certify(checkout: Path, folder: str, *flags: object) -> Run:
    return Run(checkout, ("-m", "volucert", "certify", folder, "--out-dir", "out", "--jobs", 2, *flags))


def evaluation() -> Iterator[str]:
    release = _released()
    paths = records("in", 200, release / "examples")
    one = [Run(checkout, ("-m", "volucert", "evaluate", paths[0])) for checkout in (ROOT, release)]
    ours, theirs = _in_turns(9, *one)
    yield from _rows("`evaluate` of one record, whole process", ours, "the release", theirs, 1)
    warm = [Run(checkout, ("-c", _WARM_EVALUATION, *paths)) for checkout in (ROOT, release)]
    times = [[float(run.output()) for run in warm] for _ in range(5)]
    own, other = map(statistics.median, zip(*times, strict=True))
    yield row("One warm evaluation", duration(own), f"the release, {duration(other)}", own / other, most=1)


def tables() -> Iterator[str]:
    release = _released()
    for suffix in ("csv", "xlsx"):
        command = (
            "-m",
            "volucert",
            "evaluate",
            weighing_files.written(100_000, suffix),
            *weighing_files.FLAGS,
        )
        ours, theirs = _in_turns(ROUNDS, Run(ROOT, command), Run(release, command))
        yield from _rows(f"Evaluating 100,000 rows of {suffix}", ours, "the release", theirs, 1)


def batches() -> Iterator[str]:
    release = _released()
    records("in", BATCH, release / "examples")
    for lang in ("zh", "en"):
        runs = [_certify(ROOT, "in", "--lang", lang, "--form", form) for form in ("compact", "full")]
        compact, full, theirs = _in_turns(ROUNDS, *runs, _certify(release, "in", "--lang", lang))
        yield from _rows(f"A batch of {BATCH}, compact, `{lang}`", compact, "the release", theirs, 0.65)
        yield from _rows(f"A batch of {BATCH}, full, `{lang}`", full, "the release", theirs, None)


def lab_template() -> Iterator[str]:
    release = _released()
    styled = shutil.copytree(release / "examples", Path("styled-lab").absolute())
    (styled / "certificate.html").write_text(
        "{% extends layout %}{% block style %}h1 { color: green }{% endblock %}"
    )
    lab = styled / "lab.toml"
    lab.write_text('templates_dir = "."\n' + lab.read_text(encoding="utf-8"), encoding="utf-8")
    records("plain", BATCH, release / "examples")
    records("styled", BATCH, styled)
    for name, checkout, most in (("today", ROOT, 1.1), ("in the release", release, None)):
        runs = [_certify(checkout, folder, "--lang", "zh") for folder in ("styled", "plain")]
        with_template, without = _in_turns(ROUNDS, *runs)
        yield from _rows(
            f"A batch of {BATCH} under a lab's template, {name}", with_template, "without", without, most
        )
