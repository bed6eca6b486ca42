"""Run a command over many records: find them, share the work out, show progress, and sum up."""

import collections
import os
import re
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from pathlib import Path

import typer

from ..._api import Outcome
from ..._ground.errors import InputError
from ..._ground.files import files_in, read_text
from ..._ground.messages import say
from ..._ground.processes import worker_pool
from ..._presentation.wording import VERDICT_WORDS
from ..terminal.console import line, remark, report
from ..terminal.ending import INTERRUPTED, TROUBLE
from ..terminal.progress_bar import ProgressBar, erase_progress

MAX_RECORDS = 100_000
_MOST_NAMED = 20


def find_records(paths: list[Path]) -> tuple[list[Path], bool]:
    """The records, each once, and whether a batch was asked for."""
    if len(paths) == 1 and not _is_folder(paths[0]):
        return paths, False
    found: dict[str, Path] = {}
    for path in paths:
        records = _without_others(_toml_files(path) if _is_folder(path) else [path])
        if _is_folder(path) and not records:
            raise InputError(say("this folder holds no records (.toml files)"), file=path)
        for record in records:
            found[os.path.realpath(record)] = record
    return list(found.values()), True


def _is_folder(path: Path) -> bool:
    """A path that may not be looked at counts as a record, which then fails on its own."""
    try:
        return path.is_dir()
    except OSError:
        return False


def _toml_files(folder: Path) -> list[Path]:
    files = files_in(folder, ".toml")
    if len(files) > MAX_RECORDS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_RECORDS), file=folder)
    return files


def _without_others(files: list[Path]) -> list[Path]:
    others = [file for file in files if _is_other(file)]
    if others:
        remark(
            say(
                "These files are not records, and were skipped: {files}.",
                files=[file.name for file in others],
            )
        )
    return [file for file in files if file not in others]


def _is_other(path: Path) -> bool:
    """A lab file or a standard. Anything doubtful counts as a record, so that its faults are shown."""
    try:
        text = read_text(path).text
    except InputError:
        return False
    if re.search(r"^[ \t]*(standard\s*=|\[\[series)", text, re.MULTILINE | re.IGNORECASE):
        return False
    top = re.split(r"^[ \t]*\[", text, maxsplit=1, flags=re.MULTILINE)[0]
    return re.search(r"^(name|id)\s*=", top, re.MULTILINE) is not None


def run_batch(
    count: int,
    jobs: int | None,
    start: Callable[[Executor | None], Iterator[Outcome]],
    each: Callable[[Outcome], None],
    *,
    quiet: bool,
) -> collections.Counter[str]:
    """Calls `each` on every outcome, and counts the verdicts; a bad record counts as "error"."""
    tally: collections.Counter[str] = collections.Counter()
    failed = []
    with worker_pool(jobs, count) as pool:
        bar = ProgressBar(count)
        try:
            bar.show(0)
            for outcome in start(pool):
                tally[outcome.verdict or "error"] += 1
                _show_remarks(outcome, named=count > 1)
                if outcome.error:
                    report(outcome.error)
                    failed.append(str(outcome.path))
                each(outcome)
                bar.show(tally.total())
        except (KeyboardInterrupt, BrokenExecutor) as stop:
            remark(
                say(
                    "Stopped after {done} of {count} records. Every file that was written is complete; run the command again to continue.",
                    done=tally.total(),
                    count=count,
                )
            )
            raise typer.Exit(INTERRUPTED if isinstance(stop, KeyboardInterrupt) else TROUBLE) from None
        finally:
            erase_progress()
    if count > 1:
        _sum_up(tally, failed, quiet=quiet)
    return tally


def _show_remarks(outcome: Outcome, *, named: bool) -> None:
    for said in outcome.remarks:
        remark(say("{label}: {value}", label=str(outcome.path), value=said) if named else said)


def _sum_up(tally: collections.Counter[str], failed: list[str], *, quiet: bool) -> None:
    labels = {**VERDICT_WORDS, "error": say("Errors")}
    parts = [say("{label}: {value}", label=labels[name], value=tally[name]) for name in labels if tally[name]]
    summary = say("{count} records. {parts}", count=tally.total(), parts=parts)
    if quiet or tally["error"] == tally.total():
        remark(summary)
    else:
        line(summary)
    if failed:
        more = ["…"] if len(failed) > _MOST_NAMED else []
        remark(say("Not done: {files}", files=failed[:_MOST_NAMED] + more))
