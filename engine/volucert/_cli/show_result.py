"""Print one result."""

from .._api import Result
from .._presentation.terminal import result_blocks
from .console import t
from .show_blocks import show_blocks


def show_result(result: Result, *, explain: bool) -> None:
    show_blocks(result_blocks(result, t, explain=explain))
