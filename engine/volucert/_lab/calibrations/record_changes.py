"""How one record differs from another, in what its certificate states."""

from typing import Any

from ..._record import Record, resolved_data
from ..database.chain import Change
from ..database.differences import differences


def record_changes(before: Record, before_lang: str, after: Record, after_lang: str) -> list[Change]:
    """The number and the date of issue do not count, nor does the way that the readings came in."""
    return differences(_stated(before, before_lang), _stated(after, after_lang))


def _stated(record: Record, lang: str) -> dict[str, Any]:
    data = resolved_data(
        record.with_particulars(number="", issued=None, replaces="", reason="", signatures=[])
    )
    return {key: value for key, value in data.items() if key not in ("log", "accounts")} | {"lang": lang}
