"""The certificate and the raw record of one result."""

import datetime
import hashlib
import html
import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._errors import InputError, gathered, located
from .._evaluation import Result, words
from .._language import Language, available, language, languages
from .._messages import english, say
from .._presentation import budgets, findings, particulars
from .._presentation.charts import charts
from .._presentation.tables import result_tables
from .._record import located_in, record_toml, resolved_data
from .._validation import fold
from .._version import __version__
from .assets import Assets
from .dcc import dcc_xml
from .embedded import FORMAT, read_contents
from .html import render_html, texts
from .pdf import render_pdf
from .printed import VERDICT_LINE, misprints
from .raw import raw_context
from .requirements import check_complete


@dataclass
class Document:
    """`fingerprint` stands for all that goes into the PDF, and is its identifier."""

    result: Result
    lang: str = "en"
    draft: bool = False
    raw: bool = False
    form: str | None = None
    annex: bool | None = None
    chart: bool | None = None

    @cached_property
    def languages(self) -> list[Language]:
        return languages(self.lang, self.result.record.lab.locales_dir)

    @cached_property
    def assets(self) -> Assets:
        return Assets(self.result.record.lab)

    @cached_property
    def html(self) -> str:
        record = self.result.record
        with located_in(record):
            if not self.draft and not self.raw:
                check_complete(self.result)
            context = self._context() | (
                raw_context(self.result) if self.raw else self._certificate_context()
            )
            page = render_html(
                "raw-record" if self.raw else "certificate", self.languages, record.lab.templates_dir, context
            )
            self._check_glyphs(page)
        return page

    @cached_property
    def dcc(self) -> bytes:
        with located(file=self.result.record._file):
            check_complete(self.result)
        return dcc_xml(self.result, self.languages)

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        result = self.result
        about = {
            "format": FORMAT,
            "volucert": __version__,
            "kind": "raw_record" if self.raw else "draft" if self.draft else "certificate",
            "languages": {one.code: _own_wordings(one) for one in self.languages},
        }
        files = {
            "document.json": json.dumps(about, ensure_ascii=False).encode(),
            "record.toml": record_toml(resolved_data(result.record)).encode(),
            "result.json": result.to_json().encode(),
            "standard.json": result.standard.resolved_json,
        }
        return ({} if self.draft or self.raw else {"dcc.xml": self.dcc}) | files

    @cached_property
    def fingerprint(self) -> bytes:
        parts = [self.html.encode(), *self.assets.images.values(), *self.attachments.values()]
        return hashlib.sha256(b"\0".join(parts)).hexdigest()[:32].encode()

    def pdf(self) -> bytes:
        with located(file=self.result.record._file):
            pdf = render_pdf(self.html, self.assets, self.attachments, self._date, self.fingerprint)
        folder = self.result.record.lab.templates_dir
        # A lab's template could leave out or misstate a result, and an issued number cannot be taken back.
        if folder and not self.draft and not self.raw:
            for fault in misprints(self.result, self.languages, read_contents(pdf).text):
                raise InputError(
                    say(
                        "with this template the certificate would not verify; keep the content of the overall and results blocks. {fault}",
                        fault=fault,
                    ),
                    file=folder / "certificate.html",
                )
        return pdf

    @property
    def _date(self) -> datetime.date:
        """From the record, never from the clock, so that the same input gives the same bytes."""
        record = self.result.record
        return record.certificate.issued or record.date or datetime.date(2000, 1, 1)

    def _context(self) -> dict[str, Any]:
        result, record = self.result, self.result.record
        lab, given = record.lab, record.certificate

        def signature(person: Any) -> str:
            names = [person] if isinstance(person, str) else list(person.values())
            images = (image for name, image in lab.signatures.items() if fold(name) in map(fold, names))
            return "" if self.draft else self.assets.image(next(images, None))

        return {
            "record": record,
            "lab": lab,
            "certificate": given,
            "standard": result.standard,
            "draft": self.draft,
            "created": self._date.isoformat(),
            "version": __version__,
            "logo": self.assets.image(lab.logo),
            "seal": "" if self.draft else self.assets.image(lab.seal),
            "accreditation_mark": self.assets.image(lab.accreditation_mark),
            "signatures": {
                role: signature(getattr(given, role))
                for role in ("calibrated_by", "checked_by", "approved_by")
            },
            "identity": particulars.identity_rows(result),
            "attributes": particulars.attribute_rows(result),
            "conditions": particulars.condition_rows(result),
            "findings": findings.findings(result),
            "words": {"verdicts": words.VERDICTS, "statuses": words.STATUSES, "stages": words.STAGES},
        }

    def _certificate_context(self) -> dict[str, Any]:
        result = self.result
        annexed = budgets.annexed(result)
        counts = {series.n for series in result.series}
        return {
            "verdict": result.verdict,
            "verdicts": result.stage_verdicts,
            "verdict_line": VERDICT_LINE,
            "reasons": result.reasons,
            "statements": result.statements,
            "notices": [notice.message for notice in result.notices if notice.on_certificate],
            "equipment_headings": particulars.EQUIPMENT_HEADINGS,
            "equipment": particulars.equipment_rows(result),
            "tables": result_tables(result),
            "readings_per_series": counts.pop() if len(counts) == 1 else None,
            "charts": charts(result, self.languages[0]),
            "line_headings": budgets.LINE_HEADINGS,
            "lines": budgets.line_rows(result),
            "line_figures": budgets.line_figures(result),
            "coverage": findings.coverage(result),
            "specification": findings.specification(result),
            "decision_rule": findings.decision_rule(result) if result.verdict != "not_assessed" else None,
            "annex": budgets.annex(annexed),
            "budgets_are_all": len(annexed) == len(result.series),
            "not_evaluated": budgets.not_evaluated([budget for _, budget in annexed]),
        }

    def _check_glyphs(self, page: str) -> None:
        from .fonts import no_font, uncovered

        if lacking := set(uncovered(html.unescape(page))):
            fields = {
                field: sorted(lacking.intersection(text))
                for field, text in texts(resolved_data(self.result.record))
            }
            errors = [no_font(found, field) for field, found in fields.items() if found] or [
                no_font(sorted(lacking))
            ]
            raise gathered(problem for error in errors for problem in error.problems)


def _own_wordings(used: Language) -> dict[str, str]:
    """The verdict's words where the lab's catalogue sets them, so that a verifier without it can read the
    pages.
    """
    shipped = language(used.code if used.code in available() else "en")
    templates = [english(message.template) for message in (VERDICT_LINE, *words.VERDICTS.values())]
    return {
        template: used.catalogue[template]
        for template in templates
        if used.catalogue.get(template) not in (None, shipped.gettext(template))
    }
