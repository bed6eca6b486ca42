"""Whole processes: starting up, and batches."""

import shutil
import statistics
from collections.abc import Iterator

from .measuring import EXAMPLES, IMPORT_WEASYPRINT, VOLUCERT, duration, process, records, row


def _medians(rounds: int, *commands: list[object]) -> list[float]:
    seconds = [[process(*command)[0] for command in commands] for _ in range(rounds)]
    return list(map(statistics.median, zip(*seconds, strict=True)))


def _certify(folder: str, jobs: int) -> tuple[float, float]:
    shutil.rmtree("out", ignore_errors=True)
    return process(*VOLUCERT, "certify", folder, "--lang", "zh", "--out-dir", "out", "--jobs", jobs)


def start() -> Iterator[str]:
    one = [*VOLUCERT, "certify", EXAMPLES / "pipette.toml", "--lang", "ja", "--force"]
    bare, helped, certified = _medians(7, [*IMPORT_WEASYPRINT], [*VOLUCERT, "--help"], one)
    beside = f"importing WeasyPrint, {duration(bare)}"
    yield row("`volucert --help`", duration(helped), beside, helped / bare, most=0.5)
    yield row(
        "One Japanese certificate, whole process", duration(certified), beside, certified / bare, most=4
    )


def speed() -> Iterator[str]:
    records("sixty", 60)
    rounds = [(_medians(3, [*IMPORT_WEASYPRINT])[0], _certify("sixty", 2)[0] / 60) for _ in range(3)]
    bare, each = map(statistics.median, zip(*rounds, strict=True))
    yield row(
        "A batch of 60, two jobs, per certificate",
        duration(each),
        f"importing WeasyPrint, {duration(bare)}",
        each / bare,
        most=0.3,
    )
    records("many", 500)
    two, one = _certify("many", 2)[0], _certify("many", 1)[0]
    yield row("A batch of 500, two jobs", duration(two), f"one job, {duration(one)}", one / two, least=1.7)


def growth() -> Iterator[str]:
    records("short", 200)
    records("long", 2000)
    before, (long, megabytes), after = _certify("short", 2)[0], _certify("long", 2), _certify("short", 2)[0]
    short = (before + after) / 2 / 200
    yield row(
        "A batch of 2,000, per certificate",
        duration(long / 2000),
        f"a batch of 200, {duration(short)}",
        long / 2000 / short,
        most=1.15,
    )
    yield row("Its largest process", f"{megabytes:.0f} MB", "250 MB", megabytes / 250, most=1)
