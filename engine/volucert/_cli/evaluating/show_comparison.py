"""Print one record under several standards, or two records of one pump."""

from collections.abc import Mapping

from ..._api import Evaluation, InputError
from ..._api.evaluating.side_by_side import Pump, as_dict, as_json
from ..._ground.errors import describe
from ..._presentation.terminal import comparison_blocks, pump_blocks
from ..terminal.console import t
from ..terminal.show_blocks import show_blocks


def show_comparison(outcomes: Mapping[str, Evaluation | InputError], *, json: bool = False) -> None:
    if not json:
        show_blocks(comparison_blocks(outcomes, t))
        return
    entries = []
    for name, outcome in outcomes.items():
        if isinstance(outcome, InputError):
            entries.append({"standard": {"id": name}, "error": describe(outcome, t)})
        else:
            entries.append(as_dict(outcome, t))
    print(as_json(entries))


def show_pump(pump: Pump, *, json: bool = False) -> None:
    if json:
        print(as_json(pump.to_dict()))
    else:
        show_blocks(pump_blocks(pump))
