"""Many records, on any Executor. One bad record does not stop the rest."""

import collections
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeVar

from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..._ground.files import FilePath
from ..._ground.messages import Message
from ..._record import load_record
from ..._standard import Standard
from .one_record import DEFAULT_TRIALS, evaluate

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_AHEAD = 256  # enough to keep a large pool busy, few enough to keep memory flat


@dataclass(frozen=True)
class Outcome:
    """What became of one record: its `error`, or its `verdict` with the `files` written.

    `result` comes with evaluate_many alone. `new` is false where the work had already been done.
    """

    path: Path
    error: InputError | None = None
    verdict: str | None = None
    result: Evaluation | None = None
    number: str | None = None
    files: tuple[Path, ...] = ()
    new: bool = True
    remarks: tuple[Message, ...] = field(default=(), repr=False)


def run(work: Callable[[_In], _Out], items: Iterable[_In], executor: Executor | None) -> Iterator[_Out]:
    """Like Executor.map, but it does not submit everything at once."""
    if executor is None:
        yield from map(work, items)
        return
    waiting: collections.deque[Future[_Out]] = collections.deque()
    try:
        for item in items:
            waiting.append(executor.submit(work, item))
            if len(waiting) > _AHEAD:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def _evaluate_one(
    path: Path,
    *,
    standard: str | Standard | None,
    standards_dirs: Sequence[FilePath],
    monte_carlo: bool,
    trials: int,
    seed: int,
) -> Outcome:
    try:
        result = evaluate(
            load_record(path),
            standard=standard,
            standards_dirs=standards_dirs,
            monte_carlo=monte_carlo,
            trials=trials,
            seed=seed,
        )
    except InputError as error:
        return Outcome(path, error)
    return Outcome(path, verdict=result.verdict, result=result, remarks=result.record.remarks)


def evaluate_many(
    paths: Iterable[FilePath],
    *,
    standard: str | Standard | None = None,
    standards_dirs: Sequence[FilePath] = (),
    monte_carlo: bool = False,
    trials: int = DEFAULT_TRIALS,
    seed: int = 1,
    executor: Executor | None = None,
) -> Iterator[Outcome]:
    """An Outcome per record, in order. The work is done as they are consumed."""
    return run(
        partial(
            _evaluate_one,
            standard=standard,
            standards_dirs=standards_dirs,
            monte_carlo=monte_carlo,
            trials=trials,
            seed=seed,
        ),
        map(Path, paths),
        executor,
    )
