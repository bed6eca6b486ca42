"""A launcher for the workbench, so that a technician never opens a terminal."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ..._desktop import write_launcher


def create_shortcut(folder: Path, flags: Sequence[str] = ()) -> Path:
    """Put a launcher on the desktop that runs `volucert serve` on `folder`, with these further flags."""
    folder = folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    # -P: a file in the lab's folder must not stand in for a library.
    command = [sys.executable, "-P", "-m", "volucert", "--pause", "serve", "--folder", str(folder), *flags]
    return write_launcher(command, folder)
