"""A progress bar on the terminal's last line. Any other output erases it first, so the two never collide."""

import shutil
import sys
import time

_BAR_WIDTH = 30
_shown_width = 0


class ProgressBar:
    def __init__(self, count: int) -> None:
        self.count = count
        self.visible = count > 1 and sys.stderr.isatty()
        self._start = time.monotonic()

    def show(self, done: int) -> None:
        global _shown_width
        if not self.visible:
            return
        filled = _BAR_WIDTH * done // self.count
        text = f"[{'#' * filled:.<{_BAR_WIDTH}}] {done}/{self.count}{self._time_left(done)}"
        # A line that wraps could not be erased, so a narrow terminal loses the bar's start.
        text = text[-max(shutil.get_terminal_size().columns - 1, 1) :]
        sys.stdout.flush()
        sys.stderr.write(text)
        sys.stderr.flush()
        _shown_width = len(text)

    def _time_left(self, done: int) -> str:
        if not done:
            return ""
        seconds = round((time.monotonic() - self._start) * (self.count - done) / done)
        return f"  {seconds // 60}:{seconds % 60:02}"


def erase_progress() -> None:
    """With spaces, since an older Windows console knows no escape codes."""
    global _shown_width
    width, _shown_width = _shown_width, 0
    if width:
        sys.stderr.write(f"\r{' ' * width}\r")
        sys.stderr.flush()
