"""The last step. It looks only at what was read, however that came about, and no flag turns it off.

Each question has an answer of its own, which settles nothing else.
"""

from collections.abc import Sequence
from pathlib import PurePath

from ..._ground.errors import located
from ..hints import Hints
from ..readings.outcome import ReadSeries
from ..readings.screening.liquids import check_name
from . import dropped_and_merged, other_columns, series_sizes


def final_check(instruments: Sequence[Sequence[ReadSeries]], file_name: str, hints: Hints) -> None:
    """Raises a Question."""
    check_name(PurePath(file_name).stem, hints)
    for of_instrument in instruments:
        for series in of_instrument:
            with located(file=series.ledger.sheet.place_in(file_name)):
                dropped_and_merged.check_hidden(series, hints)
                other_columns.check_columns(series, hints)
                dropped_and_merged.check_dropped(series, of_instrument)
                series_sizes.check_not_running(series)
                series_sizes.check_one_cluster(series)
                dropped_and_merged.check_merged(series, hints)
                series_sizes.check_setting(series, of_instrument, hints)
        series_sizes.check_one_instrument(of_instrument, hints)
