"""What the templates are filled with. Labs' templates use these names, so none is ever taken away."""

from typing import Any

from ..._evaluation import Evaluation, term_labels
from ..._ground.language import Language
from ..._ground.messages import say
from ..._ground.validation import fold
from ..._ground.version import __version__
from ..._presentation.drawing.charts import charts
from ..._presentation.results import basis, budgets, conformity, findings, particulars
from ..._presentation.results.annex import annex
from ..._presentation.results.further_rows import further_rows
from ..._presentation.results.result_cells import REPEATED_MARK, is_repeated
from ..._presentation.results.result_tables import ResultTable
from ..._presentation.results.signature_lines import is_issued_without_review, signature_lines
from ..._presentation.results.verdict_box import awards, verdict_box, verdict_template
from ..._presentation.wording import verdict_label, wording
from ..._record import Record
from ..rendering.assets import Assets
from .forms import Form, under_one_head

ROLES = ("calibrated_by", "checked_by", "approved_by")


def shared_content(result: Evaluation, assets: Assets, *, draft: bool) -> dict[str, Any]:
    """For a certificate and a raw record alike."""
    record = _as_printed(result)
    lab = record.lab
    verdicts = {verdict: verdict_label(result, verdict) for verdict in term_labels.VERDICTS}
    return {
        "record": record,
        "lab": lab,
        "certificate": record.certificate,
        "standard": result.standard,
        "wording": wording(result),
        "draft": draft,
        "version": __version__,
        "logo": assets.image(lab.logo),
        "seal": "" if draft else assets.image(lab.seal),
        "accreditation_mark": assets.image(lab.accreditation_mark),
        "signatures": {role: "" if draft else _signature(result, role, assets) for role in ROLES},
        "signature_lines": signature_lines(record),
        "approver_label": say("Issued by") if is_issued_without_review(record) else say("Approved by"),
        "contact": particulars.contact_parts(lab),
        "identity": particulars.identity_rows(result),
        "attributes": particulars.attribute_rows(result),
        "conditions": particulars.condition_rows(result),
        "inspections": particulars.inspection_rows(result),
        "box": verdict_box(result),
        "awards": awards(result),
        "qualifications": [one.message for one in result.qualifications],
        "findings": findings.findings(result),
        "words": {"verdicts": verdicts, "statuses": term_labels.STATUSES, "stages": term_labels.STAGES},
    }


def _as_printed(result: Evaluation) -> Record:
    """Without the accreditation where it may not be claimed, so that no template can print it."""
    record = result.record
    if result.accredited is not False:
        return record
    lab = record.lab.model_copy(update={"accreditation": "", "accreditation_mark": None})
    return record.model_copy(update={"lab": lab})


def _signature(result: Evaluation, role: str, assets: Assets) -> str:
    person = getattr(result.record.certificate, role)
    names = {fold(name) for name in ([person] if isinstance(person, str) else person.values())}
    images = (image for name, image in result.record.lab.signatures.items() if fold(name) in names)
    return assets.image(next(images, None))


def certificate_content(
    result: Evaluation, form: Form, tables: list[ResultTable], language: Language
) -> dict[str, Any]:
    counts = {series.n for series in result.series}
    is_assessed = result.makes_decision and result.verdict != "not_assessed"
    is_verification = result.document.activity == "verification"
    return {
        "form": form.name,
        "one_page": form.is_one_page(result),
        "conditions": particulars.condition_rows(result, short=form.name == "compact"),
        "verdict": result.verdict,
        "verdicts": result.stage_verdicts,
        "verdict_line": verdict_template(result),
        "assessed": is_assessed,
        "reasons": result.reasons,
        "grounds": conformity.grounds(result),
        "instrument_checks": conformity.instrument_checks(result),
        "shortfalls": conformity.shortfalls(result),
        "statements": result.statements,
        "notices": [notice.message for notice in result.notices if notice.on_certificate],
        "attests": result.document.attestation is not None,
        "authority": result.record.lab.authority if is_verification else "",
        "equipment_headings": particulars.EQUIPMENT_HEADINGS,
        "equipment": particulars.equipment_rows(result),
        "traceability": particulars.traceability(result),
        "tables": tables,
        "table_groups": under_one_head(tables),
        "further": further_rows(result),
        "table_notes": _table_notes(result, tables),
        "readings_per_series": counts.pop() if len(counts) == 1 else None,
        "charts": charts(result, language) if form.chart else [],
        "line_headings": budgets.LINE_HEADINGS,
        "lines": budgets.line_rows(result),
        "line_figures": budgets.line_figures(result),
        "coverage": basis.coverage(result),
        "specification": basis.specification(result),
        "decision_rule": basis.decision_rule(result) if is_assessed else None,
        "annex": annex(result) if form.annex else None,
        "budgets_are_all": len(budgets.annexed(result)) == len(result.series),
        "not_evaluated": None,
    }


def _table_notes(result: Evaluation, tables: list[ResultTable]) -> list[object]:
    """What a reader needs to make sense of the columns that are there."""
    if not result.series:
        return [say("Nothing was measured.")]
    shown = {column.id for table in tables for column in table.columns}
    counts = {series.n for series in result.series}
    notes: list[object] = []
    if len(counts) == 1:
        notes.append(say("Readings per result: {count}.", count=counts.pop()))
    if "cv_percent" in shown:
        notes.append(say("CV is s as a percentage of the mean."))
    if any(series.uncertainty for series in result.series):
        notes.append(basis.coverage(result))
    if any(series.uncertainty and series.uncertainty.raised_to_cmc for series in result.series):
        notes.append(basis.NEVER_BELOW_CMC)
    if "probability" in shown:
        notes.append(say("P is the probability that the true error lies within its limit (JCGM 106)."))
    if any(is_repeated(result, index) for index in range(len(result.series))):
        notes.append(say("{mark} Measured again; the later result counts.", mark=REPEATED_MARK))
    return [*notes, *basis.limits_beside(result)]
