"""Print one result."""

from ..._api import Evaluation
from ..._presentation.terminal import result_blocks
from ..terminal.console import t
from ..terminal.show_blocks import show_blocks


def show_result(result: Evaluation, *, explain: bool) -> None:
    show_blocks(result_blocks(result, t, explain=explain))
