"""Run a command over many records: find them, share the work out, show progress, and sum up."""

import collections
import multiprocessing
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import typer

from .._api import Outcome
from .._errors import InputError
from .._evaluation import words
from .._files import read_text
from .._messages import say
from .console import line, remark, report

MAX_RECORDS = 100_000


def find_records(paths: list[Path]) -> tuple[list[Path], bool]:
    """The records, each once, and whether a batch was asked for."""
    found: dict[Path, Path] = {}
    for path in paths:
        inside = (
            [
                file
                for file in sorted(path.iterdir())
                if file.suffix.lower() == ".toml" and not file.name.startswith(".")
            ]
            if path.is_dir()
            else [path]
        )
        if len(inside) > MAX_RECORDS:
            raise InputError(say("too many entries; the limit is {count}", count=MAX_RECORDS), file=path)
        others = [file for file in inside if _is_other(file)] if path.is_dir() or len(paths) > 1 else []
        if others:
            remark(say("Not records, and passed over: {files}.", files=[file.name for file in others]))
        if path.is_dir() and len(others) == len(inside):
            raise InputError(say("this folder holds no records (.toml files)"), file=path)
        found |= {file.resolve(): file for file in inside if file not in others}
    return list(found.values()), len(paths) > 1 or paths[0].is_dir()


def _is_other(path: Path) -> bool:
    """A lab file or a standard. Anything doubtful counts as a record, so that its faults are shown."""
    try:
        text = read_text(path).text
    except InputError:
        return False
    top = re.split(r"^[ \t]*\[", text, maxsplit=1, flags=re.MULTILINE)[0]
    return bool(re.search(r"^(name|id)\s*=", top, re.MULTILINE)) and not re.search(
        r"^[ \t]*(standard\s*=|\[\[series)", text, re.MULTILINE | re.IGNORECASE
    )


def _start_worker() -> None:
    # Ctrl-C reaches every process of the group: a worker finishes its file, and the parent decides.
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def run_batch(
    count: int,
    jobs: int | None,
    start: Callable[[Executor | None], Iterator[Outcome]],
    each: Callable[[Outcome], None],
    *,
    quiet: bool,
) -> collections.Counter[str]:
    """Calls `each` on every outcome, and counts the verdicts; a bad record counts as "error"."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    workers = min(jobs or cores, count, 61)  # the most that Windows allows
    tally: collections.Counter[str] = collections.Counter()
    failed = []
    with ExitStack() as stack:
        pool = ProcessPoolExecutor(workers, initializer=_start_worker) if workers > 1 else None
        if pool:
            stack.callback(pool.shutdown, cancel_futures=True)
            pool.submit(int).result()  # forks now, before there is a progress bar or an open register
        advance = _progress(stack, count)
        try:
            for outcome in start(pool):
                tally[outcome.verdict or "error"] += 1
                for said in outcome._remarks:
                    remark(
                        said if count == 1 else say("{label}: {value}", label=str(outcome.path), value=said)
                    )
                if outcome.error:
                    report(outcome.error)
                    failed.append(str(outcome.path))
                each(outcome)
                advance()
        except (KeyboardInterrupt, BrokenExecutor) as stop:
            remark(
                say(
                    "Stopped after {done} of {count} records. Every file written is whole; run the command again to go on.",
                    done=tally.total(),
                    count=count,
                )
            )
            raise typer.Exit(130 if isinstance(stop, KeyboardInterrupt) else 2) from None
    if count > 1:
        parts = [
            say("{label}: {value}", label=word, value=tally[name])
            for name, word in (*words.VERDICTS.items(), ("error", say("Errors")))
            if tally[name]
        ]
        (remark if quiet or tally["error"] == count else line)(
            say("{count} records. {parts}", count=count, parts=parts)
        )
        if failed:
            remark(say("Not done: {files}", files=failed[:20] + ["…"] * (len(failed) > 20)))
    return tally


def _progress(stack: ExitStack, count: int) -> Callable[[], None]:
    if count == 1 or not sys.stderr.isatty():
        return lambda: None
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True, markup=False, highlight=False)
    bar = stack.enter_context(
        Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TimeRemainingColumn(),
            console=console,
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
        )
    )
    task = bar.add_task("", total=count)
    return lambda: bar.advance(task)
