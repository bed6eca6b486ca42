"""What falls due, as two tables."""

import datetime
from typing import Any

from .._messages import Message, say


def due_tables(
    found: dict[str, list[dict[str, Any]]], by: datetime.date
) -> list[tuple[Message, list[object], list[tuple[object, ...]]]]:
    def when(entry: dict[str, Any]) -> object:
        return (
            say("{title} ({details})", title=entry["due"], details=say("overdue"))
            if entry["due"] < str(datetime.date.today())
            else entry["due"]
        )

    return [
        (
            say("Instruments due by {date}", date=by),
            [say("Due"), say("Serial no."), say("Model"), say("Customer"), say("Certificate no.")],
            [
                (when(one), one["serial"] or one["asset"], one["model"], one["customer"], one["number"])
                for one in found["instruments"]
            ],
        ),
        (
            say("The lab's equipment due by {date}", date=by),
            [say("Due"), say("Equipment"), say("Serial no.")],
            [(when(one), one["name"], one["serial"]) for one in found["equipment"]],
        ),
    ]
