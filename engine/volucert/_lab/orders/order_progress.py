"""How far an order has come: each of its instruments, with its worksheet or its certificate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import CertificateEntry
from .customer_order import CustomerOrder, OrderedInstrument

_Work = TypeVar("_Work")


@dataclass(frozen=True)
class OpenWork:
    """An unfinished calibration. `review` says where it stands in its review, if it is in one."""

    name: str
    instrument: OrderedInstrument
    entered: int
    expected: int
    review: object = ""
    is_waiting: bool = False
    replaces: str = ""


@dataclass(frozen=True)
class OrderLine:
    """`place` counts from 1. Work that names the order, for an instrument that it does not list, has none."""

    place: int | None
    instrument: OrderedInstrument
    work: OpenWork | None = None
    certificate: CertificateEntry | None = None

    @property
    def status(self) -> object:
        if self.work:
            return self.work.review or say(
                "Readings: {entered} of {expected}", entered=self.work.entered, expected=self.work.expected
            )
        return say("Issued") if self.certificate else say("Not started")

    @property
    def serial(self) -> str:
        """As its certificate has it, which may have corrected the order's."""
        return self.certificate.serial if self.certificate else self.instrument.serial

    @property
    def description(self) -> str:
        described = _instrument_of(self.certificate) if self.certificate else self.instrument
        if self.work and not self.certificate:
            described = self.work.instrument
        return " ".join(filter(None, map(described.given.get, ("maker", "model", "nominal"))))


@dataclass(frozen=True)
class OrderProgress:
    order: CustomerOrder
    lines: Sequence[OrderLine]
    withdrawn: Sequence[CertificateEntry] = ()

    @property
    def certificates(self) -> list[CertificateEntry]:
        return [line.certificate for line in self.lines if line.certificate]

    @property
    def tally(self) -> object:
        return say("{done} of {total} issued", done=len(self.certificates), total=len(self.lines))

    @property
    def is_complete(self) -> bool:
        return bool(self.lines) and all(line.certificate for line in self.lines)


def progress_of(
    order: CustomerOrder, works: Sequence[OpenWork], certificates: Sequence[CertificateEntry]
) -> OrderProgress:
    """Nothing that names the order is left out: a second certificate of one instrument has a line of its own."""
    by_number = {entry.number: entry for entry in certificates}

    def known_as(instrument: OrderedInstrument, replaces: str | None) -> OrderedInstrument:
        """An amendment that corrects a serial number stays on its original's line."""
        seen = set()
        while replaces in by_number and replaces not in seen and not _is_listed(order, instrument):
            seen.add(replaces)
            instrument, replaces = _instrument_of(by_number[replaces]), by_number[replaces].replaces
        return instrument

    valid = [entry for entry in reversed(certificates) if entry.is_valid]
    issued, further_certificates = _assigned(
        order, [(known_as(_instrument_of(one), one.replaces), one) for one in valid]
    )
    begun, further_works = _assigned(
        order, [(known_as(work.instrument, work.replaces), work) for work in works]
    )
    lines = [
        OrderLine(place, instrument, begun.get(place), issued.get(place))
        for place, instrument in enumerate(order.instruments, 1)
    ]
    lines += [OrderLine(None, _instrument_of(entry), None, entry) for entry in reversed(further_certificates)]
    lines += [OrderLine(None, work.instrument, work) for work in further_works]
    return OrderProgress(order, lines, [entry for entry in certificates if entry.withdrawal])


def _is_listed(order: CustomerOrder, instrument: OrderedInstrument) -> bool:
    return any(line.has_number(instrument.serial, instrument.asset) for line in order.instruments)


def _instrument_of(entry: CertificateEntry) -> OrderedInstrument:
    keys = {key: str(getattr(entry, key) or "") for key in ("serial", "asset", "maker", "model", "nominal")}
    return OrderedInstrument.model_construct(None, **keys)


def _assigned(
    order: CustomerOrder, candidates: Sequence[tuple[OrderedInstrument, _Work]]
) -> tuple[Mapping[int, _Work], list[_Work]]:
    """By number and model first; then by number alone, since a customer's list may misname a model."""
    assigned: dict[int, _Work] = {}
    left = dict(enumerate(candidates))
    by_number: dict[str, list[int]] = {}
    for index, (instrument, _) in left.items():
        for key in instrument.number_keys:
            by_number.setdefault(key, []).append(index)
    for by_model in (True, False):
        for place, line in enumerate(order.instruments, 1):
            namesakes = sorted(index for key in line.number_keys for index in by_number.get(key, ()))
            for index in namesakes:
                if place in assigned or index not in left:
                    continue
                instrument = left[index][0]
                if line.may_be(instrument.serial, instrument.asset, instrument.model if by_model else ""):
                    assigned[place] = left.pop(index)[1]
    return assigned, [work for _, work in left.values()]
