"""A worksheet, ready for the templates and for the page's script."""

import hashlib
from functools import cached_property
from typing import Any

from ...._ground.language import locale_of
from ...._ground.messages import say
from ...._lab.calibrations.assess import assess_worksheet
from ...._lab.calibrations.edit import (
    UNCERTAINTY_FORMS,
    Field,
    all_values,
    has_own_terms,
    input_name,
    is_reading,
    point_key,
    point_rows,
    value_name,
    value_of,
)
from ...._lab.calibrations.key_labels import EQUIPMENT_LABELS
from ...._lab.calibrations.worksheet.grid_layout import may_be_variable
from ...._presentation.readings.reading_log import log_table
from ...page import MARKS, Page
from ..lab_work.hooks import job_parts
from .standing import standing_context

_FIGURES = ("mean", "error", "sd", "expanded")
_PART_LABELS = {**EQUIPMENT_LABELS, "half_width": "±", "expanded": "U", "standard": "u", "dof": "ν"}
_LOG_ROWS = 12
# They come with a record, and are not the user's to remove.
_NOT_LISTED = ("accounts", "certificate.specimen")


class CalibrationView:
    def __init__(self, page: Page, name: str) -> None:
        self.page, self.name = page, name
        self.worksheet = page.workspace.worksheets.get(name)
        self.standing = assess_worksheet(page.workspace, self.worksheet)
        self.form = self.standing.form

    @cached_property
    def context(self) -> dict[str, Any]:
        worksheet = self.worksheet
        return {
            "name": self.name,
            "worksheet": worksheet,
            "values": worksheet.fields,
            "standard": self.form.standard,
            "sections": {**self.form.sections, "language": [self._language_field()]},
            "forms": UNCERTAINTY_FORMS,
            "kept": self._kept(),
            "has_lab": bool(self.form.lab.name) or "lab" in worksheet.kept,
            "evaporates": self.form.evaporates,
            "point_rows": point_rows(worksheet),
            "may_be_variable": may_be_variable(worksheet, self.form.standard),
            "own_terms": has_own_terms(worksheet),
            "point_key": point_key,
            "input_name": input_name,
            "per_series": self.form.per_series,
            "per_delivery": self.form.per_delivery,
            "value_name": value_name,
            "value_of": value_of,
            "shapes": self._shapes(),
            "office": job_parts(self.page, self.name, worksheet),
        }

    def update(self, shown_shapes: object) -> dict[str, Any]:
        """A part that holds inputs is drawn again only when it has other inputs than the page shows."""
        context, shapes = self.context, self.context["shapes"]
        shown = shown_shapes if isinstance(shown_shapes, dict) else {}
        reshaped = [part for part, shape in shapes.items() if shown.get(part) != shape]
        parts = {part: self.page.part(f"{part}.html", **context) for part in reshaped}
        standing = standing_context(self.page, self.worksheet, self.standing)
        parts.update({part: self.page.part(f"{part}.html", **standing) for part in ("live", "tally")})
        log = log_table(self.worksheet.log, _LOG_ROWS)
        parts["log"] = self.page.part("log.html", log=log, count=len(self.worksheet.log))
        parts["office"] = context["office"].status
        return {
            "parts": parts,
            "shapes": shapes,
            "revision": self.worksheet.revision,
            "needs_reasons": self.worksheet.needs_reasons,
            "values": self._values(),
            "detail": standing["problems"],
            "figures": self._figures(),
            "outliers": self._outliers(),
            "unreadable": self._unreadable(),
        }

    def _shapes(self) -> dict[str, str]:
        worksheet, sections = self.worksheet, self.form.sections
        columns = [
            (one.id, one.setting, one.excluded, one.blank, worksheet.cells_due(one))
            for one in worksheet.series
        ]
        observed = self.form.per_series + self.form.per_delivery
        earlier = [
            sections[part]
            for part in (
                "instrument",
                "service",
                "inspections",
                "conditions",
                "as_left_conditions",
                "equipment",
            )
        ]
        later = [sections[part] for part in ("certificate", "decision", "terms", "deviations")]
        structures = {
            "form": (earlier, worksheet.kept, worksheet.is_inoperable, worksheet.is_as_left),
            "grid": (
                self.form.standard.id,
                worksheet.is_inoperable,
                observed,
                worksheet.mode.id,
                worksheet.deliveries,
                columns,
            ),
            "more": (later, worksheet.kept, point_rows(worksheet)),
        }
        return {part: hashlib.sha256(repr(one).encode()).hexdigest()[:16] for part, one in structures.items()}

    def _values(self) -> dict[str, str]:
        """Of every input, so that a page catches up with what was entered elsewhere."""
        values = dict(self.worksheet.fields)
        for series in self.worksheet.series:
            values[input_name(series, "setting")] = series.setting
            values[input_name(series, "evaporation")] = series.evaporation
            values.update({input_name(series, cell): text for cell, text in enumerate(series.readings)})
            values.update(all_values(series))
        return values

    def _figures(self) -> dict[str, str]:
        result, figures = self.standing.result, {}
        for series, found in zip(self.standing.listed, result.series if result else (), strict=False):
            figures.update({f"{series.id}.{key}": self.page.t(found.reported.get(key)) for key in _FIGURES})
            complete = self.worksheet.first_empty_cell(series) is None
            figures[f"{series.id}.verdict"] = MARKS[found.verdict] if complete else "…"
        return figures

    def _outliers(self) -> list[str]:
        result, mode = self.standing.result, self.worksheet.mode
        return [
            input_name(series, delivery - 1 if series.fixed else mode.last_cell_of(delivery))
            for series, found in zip(self.standing.listed, result.series if result else (), strict=False)
            for delivery in found.outliers
        ]

    def _unreadable(self) -> dict[str, str]:
        """The cells that can be typed over with no reason, since they hold no reading."""
        values = self._values()
        faulty = [problem.field for problem in self.standing.problems if values.get(problem.field)]
        return {name: values[name] for name in faulty if not is_reading(values[name])}

    def _language_field(self) -> Field:
        names = {code: locale_of(code).get_language_name() for code in self.page.codes}
        pairs = {f"{code}+en": f"{text} + {names['en']}" for code, text in names.items() if code != "en"}
        return Field(
            "lang", say("Language of the certificate"), "choice", required=True, choices=names | pairs
        )

    def _kept(self) -> dict[str, str]:
        kept = self.worksheet.kept
        return {key: self._as_text(value)[:300] for key, value in kept.items() if key not in _NOT_LISTED}

    def _as_text(self, value: object) -> str:
        if isinstance(value, list):
            return "; ".join(map(self._as_text, value))
        if not isinstance(value, dict) or set(value) & set(self.page.codes):
            return self.page.t(value)
        return ", ".join(
            f"{self.page.t(_PART_LABELS.get(key, key))}: {self._as_text(item)}"
            for key, item in value.items()
            if item is not None and key != "role"
        )
