"""Time things side by side, and make the records to time."""

import gc
import random
import statistics
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

import tomli_w

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
VOLUCERT = [str(Path(sys.executable).with_name("volucert"))]
IMPORT_WEASYPRINT = [sys.executable, "-c", "import weasyprint"]


def side_by_side(rounds: int, *works: Callable[[int], object]) -> list[float]:
    """Median seconds of each. They take turns, so that a slow spell hits all alike; round 0 only warms up."""
    seconds: list[list[float]] = [[] for _ in works]
    for number in range(rounds + 1):
        for work, taken in zip(works, seconds, strict=True):
            gc.collect()  # so that none pays for another's garbage
            start = time.perf_counter()
            work(number)
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in seconds]


def process(*command: object) -> tuple[float, float]:
    """Seconds, and the peak MB of the largest of its processes."""
    # Through a small parent, since a child starts with the peak of the process that spawned it.
    parent = "import resource, subprocess, sys, time; t = time.perf_counter(); subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL); print(time.perf_counter() - t, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024e-6)"
    seconds, megabytes = subprocess.check_output(
        [sys.executable, "-S", "-c", parent, *map(str, command)]
    ).split()
    return float(seconds), float(megabytes)


def records(folder: str, count: int, examples: Path = EXAMPLES) -> list[Path]:
    """The example pipette (three volumes, two stages), each with its own names and readings."""
    data = tomllib.loads((examples / "pipette.toml").read_text(encoding="utf-8"))
    data["lab"] = str(examples / "lab.toml")
    draw, paths = random.Random(1), []
    Path(folder).mkdir()
    for number in range(count):
        data["instrument"]["serial"] = data["certificate"]["number"] = f"B-{number:05}"
        data["customer"]["name"] = "".join(chr(draw.randrange(0x4E00, 0x9FA5)) for _ in range(4)) + "有限公司"
        series = [
            one | {"readings": [round(mass + draw.gauss(0, 0.03), 2) for mass in one["readings"]]}
            for one in data["series"]
        ]
        paths.append(Path(folder, f"{number:05}.toml"))
        paths[-1].write_text(tomli_w.dumps(data | {"series": series}), encoding="utf-8")
    return paths


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def row(
    work: str, ours: str, beside: str, ratio: float, least: float | None = None, most: float | None = None
) -> str:
    target, outcome = "", ""
    if least or most:
        target = f"≥ {least:g}" if least else f"≤ {most:g}"
        outcome = "met" if (least or 0) <= ratio <= (most or ratio) else "**missed**"
    return f"| {work} | {ours} | {beside} | {ratio:.3g} | {target} | {outcome} |"
