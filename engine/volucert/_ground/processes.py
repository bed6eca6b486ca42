"""The processes that share a batch, or do a server's slow work."""

import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager

_MOST_WORKERS = 61  # the most that Windows allows


def tune_process() -> None:
    """For the command's own process, and for each worker: one that is spawned inherits none of this."""
    # Nothing here gains from NumPy's threads, and starting them takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not sys.warnoptions:
        warnings.simplefilter("ignore")  # libraries' notes to their programmers
    # Importing and laying out make many objects and little garbage.
    gc.set_threshold(100_000)


@contextmanager
def worker_pool(jobs: int | None, count: int) -> Iterator[Executor | None]:
    """None where one process does as well, or where the system lets us start no others."""
    workers = min(jobs or _cores(), count, _MOST_WORKERS)
    pool = _started(workers) if workers > 1 else None
    try:
        yield pool
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _started(workers: int) -> Executor | None:
    from concurrent.futures import ProcessPoolExecutor

    try:
        pool = ProcessPoolExecutor(workers, initializer=start_worker)
        pool.submit(int).result()  # forks now, before there is an open register
    except (OSError, NotImplementedError, BrokenExecutor):
        return None
    return pool


def start_worker() -> None:
    # Ctrl-C reaches every process of the group: a worker finishes its file, and the parent decides.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    import multiprocessing

    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
