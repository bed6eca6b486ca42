"""The register, as programs see it."""

import calendar
import datetime
import hashlib
import json
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from .._certificate.signing import Signer
from .._errors import InputError, excerpt, located
from .._evaluation import Result
from .._messages import Message, english, say
from .._record import Lab, Record
from .._validation import parse_text
from .database import opened
from .issuing import Issued, Order, issue
from .rows import equipment_row, key_of

_LISTED = "c.number, c.issued, c.date, c.serial, c.asset, c.model, c.customer, c.standard, c.verdict, c.replaces, c.reason, (SELECT number FROM certificates WHERE replaces = c.number) AS replaced_by"


def amended(record: Record, amends: str | None, reason: str | None) -> Record:
    """An amendment is issued on its own day, not on the original's."""
    with located("--reason"):
        changes = {
            name: parse_text(value) for name, value in (("replaces", amends), ("reason", reason)) if value
        }
    return record._with_particulars(**changes, **({"issued": None} if amends else {})) if changes else record


class Register:
    """One SQLite file, made by the first `issue`. Several processes may use it at once."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)

    def issue(
        self,
        result: Result,
        *,
        lang: str | None = None,
        signer: Signer | None = None,
        amends: str | None = None,
        reason: str | None = None,
    ) -> Issued:
        """Give the result the next number, and store its certificate.

        A record issued before gives the stored one.
        """
        outcome = issue(
            self.path, [Order(amended(result.record, amends, reason), result.standard, lang, signer)]
        )[0]
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    def get(self, number: str) -> Issued:
        """A stored certificate, byte for byte."""
        with opened(self.path) as database:
            row = database.execute(
                "SELECT verdict, sha256, pdf, dcc FROM certificates JOIN documents USING (id) WHERE number = ?",
                (number.strip(),),
            ).fetchone()
        if not row:
            raise InputError(
                say("the register has no certificate {number}; check the number", number=excerpt(number)),
                file=self.path,
            )
        if hashlib.sha256(row["pdf"]).hexdigest() != row["sha256"]:
            raise InputError(
                say(
                    "the stored PDF of {number} does not match its hash; restore the register from a backup",
                    number=number,
                ),
                file=self.path,
            )
        return Issued(number.strip(), row["verdict"], False, row["pdf"], row["dcc"])

    def history(self, serial: str) -> list[dict[str, Any]]:
        """The certificates of the instruments with this serial or asset number, oldest first."""
        with opened(self.path) as database:
            rows = database.execute(
                f"SELECT {_LISTED}, points FROM certificates c WHERE ?1 != '' AND (serial_key = ?1 OR asset_key = ?1) ORDER BY date, id",
                (key_of(serial),),
            ).fetchall()
        return [
            {key: value for key, value in dict(row).items() if key != "points"}
            | {"series": json.loads(row["points"])}
            for row in rows
        ]

    def due(self, by: datetime.date, *, interval: int = 12) -> dict[str, list[dict[str, Any]]]:
        """What falls due up to a day.

        An instrument with no due date of its own is due `interval` months after its calibration.
        """
        return self._due(by, interval, None)

    def _due(
        self, by: datetime.date, interval: int, lab: Lab | None, translate: Callable[[object], str] = english
    ) -> dict[str, list[dict[str, Any]]]:
        # Three days more, since the ends of several months can fall on one day.
        calibrated_by = _months_later(by, -interval) + datetime.timedelta(3)
        select = "SELECT c.number, c.date, c.serial, c.asset, c.model, c.customer, c.verdict, l.due FROM latest l JOIN certificates c ON c.id = l.certificate"
        rows, equipment = [], []
        if self.path.exists() or lab is None:  # a lab's equipment falls due before its first certificate too
            with opened(self.path) as database:
                rows = database.execute(
                    f"{select} WHERE l.due <= ? UNION ALL {select} WHERE l.due IS NULL AND l.date <= ?",
                    (str(by), str(calibrated_by)),
                ).fetchall()
                equipment = database.execute("SELECT * FROM equipment").fetchall()
        instruments = [
            dict(row)
            | {"due": row["due"] or str(_months_later(datetime.date.fromisoformat(row["date"]), interval))}
            for row in rows
        ]
        current = [
            equipment_row(name, one) | ({"name": translate(one.name)} if one.name else {})
            for name, one in (lab.equipment if lab else {}).items()
            if one.valid_until
        ]
        # The lab file knows of renewals and retirements that no certificate has shown yet.
        pieces = [
            {"name": one["name"], "serial": one["serial"], "due": one["valid_until"]}
            for one in (current or equipment)
        ]
        return {
            name: sorted((one for one in found if one["due"] <= str(by)), key=lambda one: one["due"])
            for name, found in (("instruments", instruments), ("equipment", pieces))
        }

    def _latest(self, search: str, before: int | None, count: int) -> list[dict[str, Any]]:
        where = "id < coalesce(?2, 1e18) AND (?1 = '' OR instr(lower(number || ' ' || serial || ' ' || asset || ' ' || model || ' ' || customer), lower(?1)))"
        with opened(self.path) as database:
            return list(
                map(
                    dict,
                    database.execute(
                        f"SELECT id, {_LISTED} FROM certificates c WHERE {where} ORDER BY id DESC LIMIT ?3",
                        (search.strip(), before, count),
                    ),
                )
            )

    def _vouch(self, pdf: bytes, number: str) -> tuple[list[Message], str]:
        """What the register holds against a PDF, and its number if these very bytes were issued."""
        with opened(self.path) as database:
            row = database.execute(
                f"SELECT {_LISTED} FROM certificates c WHERE sha256 = ?", (hashlib.sha256(pdf).hexdigest(),)
            ).fetchone()
            if not row:
                if database.execute("SELECT 1 FROM certificates WHERE number = ?", (number,)).fetchone():
                    return [
                        say(
                            "The file is not, byte for byte, the one that the register holds as {number}.",
                            number=number,
                        )
                    ], ""
                return [say("The register holds no such certificate.")], ""
            later = database.execute(
                "SELECT number, issued, reason FROM certificates WHERE replaces = ?", (row["number"],)
            ).fetchone()
        return [
            say("This certificate was replaced by {number} on {issued}. Reason: {reason}", **dict(later))
        ] if later else [], row["number"]


def _months_later(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year = min(max(year, 1), 9998)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
