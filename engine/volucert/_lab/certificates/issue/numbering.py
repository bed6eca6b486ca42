"""The next numbers by the lab's pattern, and what may replace what."""

import re
from dataclasses import dataclass

from ...._ground.errors import InputError, excerpt
from ...._ground.messages import say
from ...database.tables import Row
from ...database.transaction import Transaction
from ..storage.checked_rows import replacement_of, row_of
from ..storage.rows import key_of
from .last_numbers import last_sequence
from .request import IssueRequest


@dataclass(frozen=True)
class NewNumber:
    """`run` is the number without its sequence: a new run starts at 1."""

    number: str
    run: str
    sequence: int


class Numbering:
    """Gives out numbers within one transaction. They are used only once a certificate is stored."""

    def __init__(self, database: Transaction) -> None:
        self._database = database
        self._given: list[NewNumber] = []

    def next(self, request: IssueRequest) -> NewNumber:
        pattern = request.record.lab.number_pattern
        for name, code in (("{year}", "%Y"), ("{month}", "%m"), ("{day}", "%d")):
            pattern = pattern.replace(name, request.day.strftime(code))
        run = re.sub(r"\{sequence.*?\}", "{}", pattern)
        sequence = self._last(run) + 1
        number = pattern.format(sequence=sequence)
        if row_of(self._database, number) or any(one.number == number for one in self._given):
            raise InputError(
                say(
                    "this pattern gives {number}, which an earlier pattern has used; change it", number=number
                ),
                "lab.number_pattern",
            )
        self._given.append(NewNumber(number, run, sequence))
        return self._given[-1]

    def _last(self, run: str) -> int:
        given = [one.sequence for one in self._given if one.run == run]
        return max([last_sequence(self._database, run), *given])


def original_of(database: Transaction, request: IssueRequest, points: str) -> Row | None:
    """The certificate that an amendment replaces. `points` are the amendment's results."""
    number, instrument = request.record.certificate.replaces, request.record.instrument
    if not number:
        return None
    original = row_of(database, number)
    if original is None:
        fault = say("the register has no certificate {number}; check the number", number=excerpt(number))
        raise InputError(fault, "certificate.replaces")
    # An amendment may correct the serial number or the readings; with both changed, the number is mistyped.
    kept = {"serial_key": key_of(instrument.serial), "asset_key": key_of(instrument.asset), "points": points}
    if not any(value not in ("", "[]") and value == original[name] for name, value in kept.items()):
        fault = say(
            "{number} is for another instrument, {serial}, with other readings; check the number",
            number=number,
            serial=original["serial"] or original["asset"],
        )
        raise InputError(fault, "certificate.replaces")
    if later := replacement_of(database, number):
        fault = say(
            "{number} has already been replaced by {later}; amend that one",
            number=number,
            later=later["number"],
        )
        raise InputError(fault, "certificate.replaces")
    return original
