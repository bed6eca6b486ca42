"""The certificate and the raw record of one result."""

import datetime
import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from .._evaluation import Evaluation, term_labels
from .._ground.errors import located
from .._ground.language import Language, available, language, languages
from .._ground.messages import Message, english, say
from .._ground.version import __version__
from .._presentation.results.result_tables import ResultTable
from .._presentation.results.verdict_box import VERDICT_LINE
from .._record import located_in, record_toml, resolved_data
from .dcc import dcc_xml
from .lab_templates import template_check
from .lab_templates.template_gaps import (
    with_all_of_the_verdict,
    with_the_issuer,
    with_watermark,
    without_unfounded_traceability,
)
from .pages.content import certificate_content, shared_content
from .pages.forms import Form, chosen_form
from .pages.html import lab_template, render_html
from .pages.line_breaks import with_soft_hyphens
from .pages.passages import Passage, passages
from .pages.raw_record import raw_content
from .rendering.assets import Assets
from .rendering.glyphs import printable
from .rendering.pdf import render_pdf
from .requirements import check_complete

FORMAT = 2


@dataclass
class Document:
    """`form`, `annex` and `chart` are the lab file's unless given."""

    result: Evaluation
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
        """Refuses all that can be refused short of laying the pages out."""
        record = self.result.record
        with located_in(record):
            if self.kind == "certificate":
                check_complete(self.result)
            page = render_html(self._template_name, self.languages, record.lab.templates_dir, self._content)
            if self._lab_template:
                page = self._completed(page, self._lab_template)
            return printable(page, record, self.assets)

    @cached_property
    def dcc(self) -> bytes:
        with located_in(self.result.record):
            check_complete(self.result)
        return dcc_xml(self.result, self.languages)

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        files = {"dcc.xml": self.dcc} if self.kind == "certificate" else {}
        files["document.json"] = json.dumps(self._about(), ensure_ascii=False).encode()
        files["record.toml"] = record_toml(resolved_data(self.result.record)).encode()
        files["result.json"] = self.result.to_json().encode()
        files["standard.json"] = self.result.standard.resolved_json
        return files

    @cached_property
    def fingerprint(self) -> bytes:
        """Stands for all that goes into the PDF, and is its identifier."""
        parts = [self.html.encode(), *self.assets.images.values(), *self.attachments.values()]
        parts += [face.digest for face in self.assets.fonts.added]
        return hashlib.sha256(b"\0".join(parts)).hexdigest()[:32].encode()

    @property
    def kind(self) -> str:
        if self.raw:
            return "raw_record"
        return "draft" if self.draft else "certificate"

    def pdf(self) -> bytes:
        with located(file=self.result.record.file):
            page = with_soft_hyphens(self.html, [one.code for one in self.languages])
            pdf = render_pdf(page, self.assets, self.attachments, self._date, self.fingerprint)
        if self._lab_template and self.kind == "certificate":
            template_check.read_back_once(
                pdf, self.html, self.assets.loaded, self._passages, self._lab_template
            )
        return pdf

    def untranslated(self) -> list[Message]:
        """Once it has been printed."""
        return [
            say(
                "{count} texts have no translation into {lang}, and are printed in English; the first is “{text}”. To get them all, run: volucert new --language {lang} --record FILE --lab FILE",
                count=len(language.untranslated),
                lang=language.code,
                text=min(language.untranslated),
            )
            for language in self.languages
            if language.untranslated
        ]

    @cached_property
    def _form(self) -> Form:
        return chosen_form(self.result.record.lab, self.form, self.annex, self.chart)

    @cached_property
    def _tables(self) -> list[ResultTable]:
        return self._form.tables(self.result)

    @cached_property
    def _passages(self) -> list[Passage]:
        return [] if self.raw else passages(self.result, self._tables, self.languages)

    @property
    def _template_name(self) -> str:
        return "raw-record" if self.raw else "certificate"

    @cached_property
    def _lab_template(self) -> Path | None:
        return lab_template(self._template_name, self.result.record.lab.templates_dir)

    @property
    def _date(self) -> datetime.date:
        """From the record, never from the clock, so that the same input gives the same bytes."""
        record = self.result.record
        return record.certificate.issued or record.date or datetime.date(2000, 1, 1)

    @cached_property
    def _content(self) -> dict[str, Any]:
        content = shared_content(self.result, self.assets, draft=self.draft)
        content["created"] = self._date.isoformat()
        if self.raw:
            content.update(raw_content(self.result))
        else:
            content.update(certificate_content(self.result, self._form, self._tables, self.languages[0]))
        return content

    def _completed(self, page: str, template: Path) -> str:
        page = with_watermark(page, self.languages, self._content)
        if not self.raw:
            page = without_unfounded_traceability(page, self.result, self.languages)
            page = with_the_issuer(page, self.result, self.languages, self._content)
            page = with_all_of_the_verdict(page, self.result, self.languages, self._content)
        if self.kind == "certificate":
            template_check.check_page(page, self.result, self.languages, self._passages, template)
        return page

    def _about(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "volucert": __version__,
            "kind": self.kind,
            "specimen": self.result.record.certificate.specimen,
            "form": self._form.name,
            "annex": self._form.annex,
            "chart": self._form.chart,
            "languages": {one.code: _own_wordings(one) for one in self.languages},
            "shown": [passage.to_dict() for passage in self._passages],
        }


def _own_wordings(used: Language) -> dict[str, str]:
    """The verdict's words where the lab's catalogue sets them, so that a verifier can say that it does."""
    shipped = language(used.code if used.code in available() else "en")
    templates = [english(message.template) for message in (VERDICT_LINE, *term_labels.VERDICTS.values())]
    return {
        template: used.catalogue[template]
        for template in templates
        if used.catalogue.get(template) not in (None, shipped.gettext(template))
    }
