"""Print one record under several standards, or two records of one pump."""

from collections.abc import Mapping

from .._api import InputError, Result
from .._api.results import Pump, as_dict, as_json
from .._errors import describe
from .._presentation.terminal import comparison_blocks, pump_blocks
from .console import t
from .show_blocks import show_blocks


def show_comparison(outcomes: Mapping[str, Result | InputError], *, json: bool = False) -> None:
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
