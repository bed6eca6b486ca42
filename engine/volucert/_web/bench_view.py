"""A job with its standard, its form and its live result, ready for the templates."""

from functools import cached_property
from typing import Any

from .. import _api as api
from .._authoring.form import Field
from .._evaluation.result_types import SeriesResult
from .._language import locale_of
from .._messages import say
from .._presentation import budgets, findings
from .._presentation.charts import charts
from .._presentation.tables import result_tables
from .job import Job, Lane
from .job_form import UNCERTAINTY_FORMS, sections, standard_of
from .job_record import at_fields, record_of
from .page import MARKS, Page
from .upload_form import UPLOAD_FIELDS


class Bench:
    def __init__(self, page: Page, job: Job) -> None:
        self.page, self.job = page, job
        self.lab, self.catalogue = page.workspace.lab(), page.workspace.catalogue()
        self.standard = standard_of(job, self.catalogue)
        self.lanes: list[Lane] = []

    @cached_property
    def sections(self) -> dict[str, list[Field]]:
        return sections(self.job, self.standard, self.catalogue, self.lab)

    def result(self) -> api.Result:
        record, self.lanes = record_of(
            self.job, (field for fields in self.sections.values() for field in fields), self.lab
        )
        try:
            return api.evaluate(record, standard=self.standard)
        except api.InputError as error:
            raise at_fields(error, self.lanes) from None

    def live(self) -> dict[str, Any]:
        """While anything is wrong there is no verdict, not even the last one."""
        page, job = self.page, self.job
        try:
            result, problems = self.result(), []
        except api.InputError as error:
            result, problems = None, page.problems(error)
        started = any(lane.used for lane in job.lanes)
        # An empty form is not yet wrong.
        problems = [
            one for one in problems if one["field"] != "series" and (started or job.fields.get(one["field"]))
        ]
        cells = [
            text
            for lane in job.lanes
            if not lane.fixed
            for text in (lane.readings + [""] * job.rows)[: job.rows]
        ]
        labels = {field.key: field.label for fields in self.sections.values() for field in fields}
        shown: dict[str, Any] = {
            "result": result,
            "problems": problems,
            "labels": labels,
            "entered": sum(map(bool, cells)),
            "expected": len(cells),
        }
        if result:
            shown |= {
                "tables": result_tables(result, merged=True, without=("k", "probability")),
                "charts": charts(result, page.t),
                "findings": findings.findings(result),
                "specification": findings.specification(result),
                "reasons": result.reasons,
                "notices": [notice for notice in result.notices if notice.at_a_glance],
                "as_found": result.stage_verdicts.get("as_found") if len(result.stage_verdicts) > 1 else None,
                "lines": (budgets.LINE_HEADINGS, budgets.line_rows(result)),
                "budgets": [
                    (series.label, budgets.budget_rows(series, budget), budgets.budget_total(series, budget))
                    for series, budget in budgets.annexed(result)
                ],
                "budget_headings": budgets.BUDGET_HEADINGS,
            }
        figures = {
            f"{lane.id}.{key}": text
            for lane, series in zip(self.lanes, result.series if result else (), strict=False)
            for key, text in self._figures(series).items()
        }
        outliers = [
            f"lane.{lane.id}.{number - (job.fields.get('mode', 'net') == 'net')}"
            for lane, series in zip(self.lanes, result.series if result else (), strict=False)
            for number in series.outliers
        ]
        return {
            "parts": {"live": page.part("live.html", **shown), "tally": page.part("tally.html", **shown)},
            "detail": problems,
            "figures": figures,
            "outliers": outliers,
        }

    def _figures(self, series: SeriesResult) -> dict[str, str]:
        return {key: self.page.t(series.reported.get(key)) for key in ("mean", "error", "sd", "expanded")} | {
            "verdict": MARKS[series.verdict]
        }

    def context(self, name: str) -> dict[str, Any]:
        names = {code: locale_of(code).get_language_name() for code in self.page.codes}
        names |= {f"{code}+en": f"{text} + {names['en']}" for code, text in names.items() if code != "en"}
        return {
            "name": name,
            "job": self.job,
            "values": self.job.fields,
            "standard": self.standard,
            "sections": self.sections
            | {
                "upload": UPLOAD_FIELDS,
                "language": [
                    Field("lang", say("Language of the certificate"), "choice", required=True, choices=names)
                ],
            },
            "forms": UNCERTAINTY_FORMS,
            "kept": {key: self._kept(value) for key, value in self.job.kept.items()},
            "has_lab": bool(self.lab.name) or "lab" in self.job.kept,
            "evaporates": "water_temperature" in self.standard.conditions,
        }

    def _kept(self, value: object) -> str:
        if not isinstance(value, dict) or set(value) & set(self.page.codes):
            return self.page.t(value)[:300]
        return ", ".join(f"{key}: {self._kept(item)}" for key, item in value.items())[:300]

    def update(self, name: str, parts: list[str]) -> dict[str, Any]:
        answer = self.live()
        templates = [*(("form", "more") if "form" in parts else ()), *(("grid",) if parts else ())]
        answer["parts"] |= {part: self.page.part(f"{part}.html", **self.context(name)) for part in templates}
        return answer
