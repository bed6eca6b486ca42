"""A process for the server's slow work, so that making a PDF holds up no reading."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any

from ..._ground.processes import start_worker


class Worker:
    """Where the system lets us start none, the work is done in this process."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    def map(self, work: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        """The work stores nothing, so it can be done again if the process dies."""
        try:
            futures = [self._started().submit(work, item) for item in items]
        except (OSError, NotImplementedError, BrokenExecutor):
            futures = []
        try:
            if futures:
                return [future.result() for future in futures]
        except BrokenExecutor:
            pass
        self.close()
        return list(map(work, items))

    def close(self) -> None:
        with self._lock:
            if self._pool:
                self._pool.shutdown(wait=False, cancel_futures=True)
            self._pool = None

    def _started(self) -> ProcessPoolExecutor:
        with self._lock:
            if self._pool is None:
                # Not forked: the server has threads, and they may hold locks.
                self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_start)
            return self._pool


def _start() -> None:
    start_worker()
    if hasattr(os, "nice"):
        os.nice(10)
