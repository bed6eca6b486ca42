"""Number, render and store certificates in one transaction."""

import datetime
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .._certificate.document import Document
from .._certificate.pdf import weasyprint
from .._certificate.signing import Signer, is_signed
from .._errors import InputError, excerpt
from .._evaluation import evaluate
from .._messages import Message, english, say
from .._record import Record
from .._standard import Standard
from .database import opened
from .rows import fingerprint, store, summary

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Issued:
    """`new` is false where the record had been issued before, and this is the stored certificate."""

    number: str
    verdict: str
    new: bool
    pdf: bytes = field(repr=False)
    dcc: bytes = field(repr=False)
    _remarks: tuple[Message, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Order:
    record: Record
    standard: Standard
    lang: str | None
    signer: Signer | None = None

    def numbered(self, number: str) -> "Order":
        issued = self.record.certificate.issued or datetime.date.today()
        return replace(self, record=self.record._with_particulars(number=number, issued=issued))


def _rehearse(order: Order) -> InputError | None:
    """Find most faults, and load the libraries, before the register is locked."""
    try:
        weasyprint()
        Document(evaluate(order.numbered("0").record, order.standard), order.lang or "en").html  # noqa: B018
    except InputError as error:
        return error
    return None


def _render(order: Order) -> tuple[dict[str, Any], tuple[bytes, bytes, str]] | InputError:
    try:
        document = Document(evaluate(order.record, order.standard), order.lang or "en")
        pdf = document.pdf()
        return summary(document.result, document.languages[0]), (
            order.signer._sign(pdf) if order.signer else pdf,
            document.dcc,
            document.attachments["result.json"].decode(),
        )
    except InputError as error:
        return error


def issue(path: Path, orders: Sequence[Order], mapper: Mapper = map) -> list[Issued | InputError]:
    """An outcome per order.

    Numbers are taken only by certificates that were stored, so a failure leaves no gap.
    """
    outcomes: dict[int, Issued | InputError] = {
        index: error for index, error in enumerate(mapper(_rehearse, orders)) if error
    }
    while waiting := [index for index in range(len(orders)) if index not in outcomes]:
        done: dict[int, Issued | InputError] = {}
        with opened(path, write=True) as database:
            numbered = list(_number(database, [(index, orders[index]) for index in waiting], done))
            for (index, order, keys), made in zip(
                numbered, list(mapper(_render, [order for _, order, _ in numbered])), strict=True
            ):
                if isinstance(made, InputError):
                    done[index] = made
                    break  # those after it are numbered again
                row, documents = made
                remarks = tuple(_remarks(database, orders[index], row))
                store(database, row | keys | {"lang": order.lang}, documents, order.record.equipment)
                done[index] = Issued(row["number"], row["verdict"], True, documents[0], documents[1], remarks)
        outcomes |= done
    return [outcomes[index] for index in range(len(orders))]


def _number(
    database: sqlite3.Connection, orders: list[tuple[int, Order]], done: dict[int, Issued | InputError]
) -> Iterator[tuple[int, Order, dict[str, Any]]]:
    last: dict[str, int] = {}
    claimed: set[str] = set()
    for index, order in orders:
        record, mark = order.record, fingerprint(order.record)
        if stored := database.execute(
            "SELECT number, verdict, lang, pdf, dcc FROM certificates JOIN documents USING (id) WHERE fingerprint = ?",
            (mark,),
        ).fetchone():
            remark = say(
                "Already issued as {number} ({lang}); that certificate is given again. To change it, issue with --amends.",
                number=stored["number"],
                lang=stored["lang"],
            )
            done[index] = Issued(
                stored["number"], stored["verdict"], False, stored["pdf"], stored["dcc"], (remark,)
            )
        elif fault := _amendment_fault(database, order):
            done[index] = InputError(fault, "certificate.replaces", record._file)
        elif not claimed & (
            claims := {mark, record.certificate.replaces} - {""}
        ):  # a twin waits for the next round
            claimed |= claims
            day = record.certificate.issued or datetime.date.today()
            pattern = (
                record.lab.number_pattern.replace("{year}", f"{day:%Y}")
                .replace("{month}", f"{day:%m}")
                .replace("{day}", f"{day:%d}")
            )
            run = re.sub(r"\{sequence.*?\}", "{}", pattern)
            last[run] = (
                last.get(run)
                or database.execute(
                    "SELECT coalesce(max(sequence), 0) FROM certificates WHERE run = ?", (run,)
                ).fetchone()[0]
            )
            number = pattern.format(sequence=last[run] + 1)
            if (
                number in claimed
                or database.execute("SELECT 1 FROM certificates WHERE number = ?", (number,)).fetchone()
            ):
                done[index] = InputError(
                    say(
                        "this pattern gives {number}, which an earlier pattern has used; change it",
                        number=number,
                    ),
                    "lab.number_pattern",
                    record._file,
                )
                continue
            last[run] += 1
            claimed.add(number)
            original = database.execute(
                "SELECT lang FROM certificates WHERE number = ?", (record.certificate.replaces,)
            ).fetchone()
            lang = order.lang or (original[0] if original else "en")
            yield (
                index,
                replace(order.numbered(number), lang=lang),
                {"run": run, "sequence": last[run], "fingerprint": mark},
            )


def _amendment_fault(database: sqlite3.Connection, order: Order) -> Message | None:
    if not (original := order.record.certificate.replaces):
        return None
    if not (old := database.execute("SELECT * FROM certificates WHERE number = ?", (original,)).fetchone()):
        return say("the register has no certificate {number}; check the number", number=excerpt(original))
    new = summary(evaluate(order.record, order.standard), english)
    # An amendment may correct the serial number or the readings; with both changed, the number is mistyped.
    if not any(old[key] and old[key] == new[key] for key in ("serial_key", "asset_key", "points")):
        return say(
            "{number} is for another instrument, {serial}, with other readings; check the number",
            number=original,
            serial=old["serial"] or old["asset"],
        )
    if later := database.execute(
        "SELECT number FROM certificates WHERE replaces = ?", (original,)
    ).fetchone():
        return say(
            "{number} has already been replaced by {later}; amend that one", number=original, later=later[0]
        )
    return None


def _remarks(database: sqlite3.Connection, order: Order, row: dict[str, Any]) -> Iterator[Message]:
    record = order.record
    original = database.execute(
        "SELECT pdf FROM certificates JOIN documents USING (id) WHERE number = :replaces", row
    ).fetchone()
    if original and is_signed(original[0]) and not order.signer:
        yield say("The original was signed, and this replacement is not.")
    if record.certificate.number not in ("", row["number"]):
        yield say(
            "The register gives the number {number}; the record's own, {own}, is not used.",
            number=row["number"],
            own=record.certificate.number,
        )
    same_day = database.execute(
        "SELECT number FROM certificates WHERE instrument = :instrument AND date = :date AND standard = :standard",
        row,
    ).fetchall()
    if same_day and not row["replaces"]:
        yield say(
            "{number} is for the same instrument and day, and stays valid. A correction is issued with --amends.",
            number=same_day[-1][0],
        )
