"""Standard output and error that take any text, and whose failure cannot pass for a verdict."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO, cast

from .progress_bar import erase_progress


class OutputLost(Exception):
    """Not an OSError, since Typer and Rich would turn that into the exit status of a failed instrument."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause

    @property
    def reader_left(self) -> bool:
        """As `| head` does. Windows reports a closed pipe as an invalid argument."""
        return self.cause.errno in (errno.EPIPE, errno.EINVAL)


class _Guarded:
    def __init__(self, stream: TextIO, *, essential: bool) -> None:
        self._stream = stream
        self._essential = essential

    def write(self, text: str) -> int:
        if text:
            erase_progress()
        with self._guard():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guard():
            self._stream.flush()

    def write_bytes(self, content: bytes) -> None:
        with self._guard():
            self._stream.flush()
            self._stream.buffer.write(content)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextlib.contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes again as it exits, and would complain.
            with contextlib.suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._essential:
                raise OutputLost(error) from None


@contextlib.contextmanager
def guarded_streams() -> Iterator[None]:
    output = cast(TextIO, _Guarded(_prepared(sys.stdout), essential=True))
    errors = cast(TextIO, _Guarded(_prepared(sys.stderr), essential=False))
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        yield


def write_bytes(content: bytes) -> None:
    """To standard output, unchanged: Windows would add a carriage return to each line of text."""
    if isinstance(sys.stdout, _Guarded) and not sys.stdout.isatty():
        sys.stdout.write_bytes(content)
    else:
        print(content.decode(errors="replace"), end="")


def _prepared(stream: TextIO | None) -> TextIO:
    if stream is None:  # started without a console
        return io.TextIOWrapper(io.BytesIO(), encoding="utf-8", errors="replace")
    if isinstance(stream, io.TextIOWrapper):
        # A file or a pipe gets UTF-8, whatever the code page. A terminal knows its own encoding.
        stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    return stream
