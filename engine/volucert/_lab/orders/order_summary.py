"""An order's summary for its customer, as a PDF and as a workbook. It restates the certificates, and adds nothing."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._certificate.rendering.plain_document import plain_pdf
from ..._evaluation import term_labels
from ..._ground.language import languages
from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import CertificateEntry
from ..._record import Lab
from ..lists.list_writing import WorkbookSheet, workbook_of
from .judging_terms import JudgingTerm
from .order_progress import OrderLine, OrderProgress

_NOT_ISSUED = say("No certificate yet")
_NO_DECISION = say("No statement of conformity")


@dataclass(frozen=True)
class SummaryRow:
    """`basis` counts from 1 among the summary's bases, and is 0 for an instrument with no certificate."""

    line: OrderLine
    entry: CertificateEntry | None
    basis: int

    @property
    def serial(self) -> str:
        return self.entry.serial if self.entry else self.line.instrument.serial

    @property
    def asset(self) -> str:
        return self.entry.asset if self.entry else self.line.instrument.asset

    @property
    def verdict(self) -> object:
        if not self.entry:
            return _NOT_ISSUED
        if self.entry.activity == "service":
            return say("Inoperable: do not use")
        return self.entry.verdict_label if self.entry.makes_decision else _NO_DECISION

    @property
    def as_found(self) -> object:
        if not self.entry or not self.entry.makes_decision or not self.entry.as_found_verdict:
            return ""
        if self.entry.as_found_verdict == self.entry.verdict:
            return self.entry.verdict_label
        return term_labels.VERDICTS[self.entry.as_found_verdict]

    @property
    def qualifications(self) -> Sequence[object]:
        return self.entry.qualifications if self.entry else ()


class OrderSummary:
    """A basis is the standard, limits and decision rule that a certificate was in fact judged by."""

    def __init__(self, progress: OrderProgress, bases: Mapping[str, Sequence[JudgingTerm]], lab: Lab) -> None:
        self.order, self.lab = progress.order, lab
        self.languages = languages(self.order.lang, lab.locales_dir)
        self.date = max(entry.issued for entry in progress.certificates)
        self.specimen = any(entry.specimen for entry in progress.certificates)
        self.withdrawals = [
            say(
                "{label}: {value}",
                label=[entry.number, entry.serial or entry.asset],
                value=entry.withdrawal.sentence,
            )
            for entry in progress.withdrawn
            if entry.withdrawal
        ]
        self.bases: list[Sequence[JudgingTerm]] = []
        self.rows = [self._row(line, bases) for line in progress.lines]

    def _row(self, line: OrderLine, bases: Mapping[str, Sequence[JudgingTerm]]) -> SummaryRow:
        if not line.certificate:
            return SummaryRow(line, None, 0)
        basis = bases[line.certificate.number]
        if basis not in self.bases:
            self.bases.append(basis)
        return SummaryRow(line, line.certificate, self.bases.index(basis) + 1)

    @property
    def counts(self) -> list[object]:
        """Each verdict with how many have it, and how many of those are qualified."""
        t = self.languages[0]
        first = {t(row.verdict): row.verdict for row in reversed(self.rows)}
        qualified = Counter(t(row.verdict) for row in self.rows if row.qualifications)
        counts: list[object] = []
        for verdict, count in Counter(t(row.verdict) for row in self.rows).most_common():
            value: object = count
            if qualified[verdict]:
                value = say(
                    "{count}, of which {qualified} with qualifications",
                    count=count,
                    qualified=qualified[verdict],
                )
            counts.append(say("{label}: {value}", label=first[verdict], value=value))
        return counts

    @property
    def particulars(self) -> list[tuple[object, object]]:
        rows: list[tuple[object, object]] = [
            (say("Laboratory"), self.lab.name),
            (say("Order no."), self.order.number),
            (say("Customer"), self.order.customer.name),
            (say("Address"), self.order.customer.address),
            (say("Date received"), self.order.received),
            (say("Date of issue"), self.date),
        ]
        return [(label, value) for label, value in rows if value]

    def pdf(self) -> bytes:
        return plain_pdf(
            "office/summary.html", self.order.lang, self.lab, {"summary": self}, self.date, spell_out=True
        )

    def workbook(self) -> bytes:
        return workbook_of(_Sheets(self).both())


class _Sheets:
    def __init__(self, summary: OrderSummary) -> None:
        self.summary = summary
        self.languages = summary.languages

    def both(self) -> list[WorkbookSheet]:
        return [self._instruments(), self._results()]

    def _cells(self, *cells: object) -> list[object]:
        """Numbers and dates stay what they are, so that they sort and add up."""
        return [cell if isinstance(cell, int | float | datetime.date) else self._text(cell) for cell in cells]

    def _text(self, shown: object) -> str:
        return " / ".join(dict.fromkeys(t(shown) for t in self.languages)).replace("\xa0", " ")

    def _sheet(
        self, name: object, headings: list[object], rows: list[list[object]], preface: list[list[object]]
    ) -> WorkbookSheet:
        return WorkbookSheet(self.languages[0](name), list(map(self._text, headings)), rows, preface)

    def _qualifications(self, row: SummaryRow) -> str:
        return " ".join(map(self._text, row.qualifications))

    def _instruments(self) -> WorkbookSheet:
        summary = self.summary
        headings: list[object] = [
            say("Serial no."), say("Asset no."), say("Instrument"), say("Certificate no."), say("Date"), say("Due"),
            say("As found"), say("Verdict"), say("Qualifications"), *(term.label for term in summary.bases[0]),
        ]  # fmt: skip
        rows = []
        for row in summary.rows:
            issued = (row.entry.number, row.entry.date, row.entry.due) if row.entry else (None, None, None)
            basis = [term.value for term in summary.bases[row.basis - 1]] if row.entry else []
            verdicts = (row.as_found, row.verdict, self._qualifications(row))
            rows.append(self._cells(row.serial, row.asset, row.line.description, *issued, *verdicts, *basis))
        preface = [self._cells(label, value) for label, value in summary.particulars]
        preface += [self._cells(text) for text in summary.withdrawals]
        if summary.specimen:
            preface.insert(0, self._cells(say("SPECIMEN")))
        return self._sheet(say("Instruments"), headings, rows, preface)

    def _results(self) -> WorkbookSheet:
        headings: list[object] = [
            say("Serial no."), say("Certificate no."), say("Stage"), say("Channel"), say("Direction"), say("Setting"),
            say("Unit"), say("Mean value"), say("Error"), say("Standard deviation"), "U",
            say("Limit of systematic error"), say("Unit"), say("Verdict at this point"), say("Verdict"),
            say("Qualifications"),
        ]  # fmt: skip
        rows = []
        for row in self.summary.rows:
            entry = row.entry
            if not entry:
                continue
            for series in entry.series:
                point = (
                    term_labels.STAGES[series.stage],
                    series.channel,
                    series.direction,
                    series.setting,
                    series.setting_unit,
                )
                figures = (series.mean, series.error, series.sd, series.expanded, series.limit, series.unit)
                own = term_labels.VERDICTS[series.verdict] if entry.makes_decision else ""
                verdicts = (own, row.verdict, self._qualifications(row))
                rows.append(self._cells(row.serial or row.asset, entry.number, *point, *figures, *verdicts))
        return self._sheet(say("Results"), headings, rows, [])
