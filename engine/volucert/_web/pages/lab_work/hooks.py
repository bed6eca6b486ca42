"""The office's parts of the job page: its model, its order, its instrument's past and its review."""

from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from ...._ground.errors import InputError
from ...._lab.calibrations import prefill as prefilling
from ...._lab.calibrations import returning_instruments as returning
from ...._lab.calibrations.worksheet.worksheet import Worksheet
from ...._lab.certificates.lookups import KnownInstrument, known_customers
from ...._lab.equipment.equipment_state import alarms_for
from ...._lab.equipment.fixed_equipment import changes_in_lab_file
from ...._lab.orders.order_terms import (
    agreed_terms,
    changed_since,
    departures,
    last_terms,
    order_of,
    worksheet_terms,
)
from ...._lab.reviews.queue import review_of_worksheet
from ...page import Page


@dataclass(frozen=True)
class JobParts:
    """`header` and `buttons` are drawn with the page, and `status` with every change."""

    page: Page
    name: str
    worksheet: Worksheet

    @property
    def header(self) -> Markup:
        workspace = self.page.workspace
        return self._part(
            "office/job_header.html",
            models=workspace.lab().models,
            customers=known_customers(workspace.register),
        )

    @property
    def status(self) -> Markup:
        try:
            return self._part("office/job_status.html", **self._status())
        except InputError as error:
            # A damaged order or register must not keep the technician from the readings.
            return self._part("office/job_fault.html", problems=self.page.problems(error))

    @property
    def buttons(self) -> Markup:
        return self._part("office/job_buttons.html", required=not self.issue_directly)

    @property
    def issue_directly(self) -> bool:
        return not self.page.workspace.lab().review

    def _part(self, template: str, **context: Any) -> Markup:
        return Markup(self.page.part(template, name=self.name, **context))

    def _status(self) -> dict[str, Any]:
        workspace, worksheet = self.page.workspace, self.worksheet
        order = order_of(workspace, worksheet)
        terms = worksheet_terms(workspace, worksheet)
        is_amendment = bool(worksheet.fields.get("certificate.replaces"))
        known = [] if is_amendment else returning.known_on(workspace, worksheet)
        filled = [one for one in known if returning.is_filled_from(worksheet, one)]
        return {
            "equipment_changes": changes_in_lab_file(worksheet, workspace.lab()),
            "alarms": alarms_for(workspace, worksheet),
            "order": order,
            "terms": terms,
            "departed": departures(terms, agreed_terms(workspace, order)) if order else {},
            "known": [self._known(one, is_filled=bool(filled)) for one in filled or known],
            "customer": returning.known_customer(workspace, worksheet),
            "conditions": prefilling.recent_conditions(workspace, worksheet),
            "review": review_of_worksheet(workspace, self.name, worksheet),
        }

    def _known(self, known: KnownInstrument, *, is_filled: bool) -> dict[str, Any]:
        workspace = self.page.workspace
        last = changed_since(workspace, self.worksheet, known) if is_filled else last_terms(workspace, known)
        return {"entry": known.latest, "is_filled": is_filled, "terms": last}


def job_parts(page: Page, name: str, worksheet: Worksheet) -> JobParts:
    return JobParts(page, name, worksheet)
