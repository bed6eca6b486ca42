"""The terms of a worksheet, beside those of its order or of its instrument's last calibration."""

from typing import Any

from ..._evaluation import term_labels
from ..._ground.messages import say
from ..._record.instrument_models import InstrumentModel
from ..calibrations.prefill import typed_keys
from ..calibrations.start import fill_worksheet
from ..calibrations.worksheet.point_limits import points_of
from ..calibrations.worksheet.to_record import SERIES_LIMITS
from ..calibrations.worksheet.worksheet import Worksheet
from ..certificates.lookups import KnownInstrument
from ..settings.model_list import find_model
from ..workspace import Workspace
from .judging_terms import JudgingTerm, departures, language_names, record_terms, terms_of
from .order_book import CustomerOrder, load_order
from .order_rows import find_order

DECISION_RULES = term_labels.DECISION_RULES

__all__ = ["JudgingTerm", "departures", "language_names"]


def order_of(workspace: Workspace, worksheet: Worksheet) -> CustomerOrder | None:
    """None where it names no order, or one that is only a number to print."""
    number = worksheet.fields.get("certificate.order", "")
    return find_order(workspace.database, number) if number else None


def agreed_terms(workspace: Workspace, order: CustomerOrder) -> list[JudgingTerm]:
    return terms_of(order.shared_keys, workspace.catalogue())


def worksheet_terms(workspace: Workspace, worksheet: Worksheet) -> list[JudgingTerm]:
    """An amendment has its model's limits as figures. While they are the model's, they are called so."""
    keys, catalogue = _keys_of(worksheet), workspace.catalogue()
    terms = terms_of(keys, catalogue)
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    if not model or not model.points or departures(terms, terms_of({**keys, **_limits_of(model)}, catalogue)):
        return terms
    return terms_of({**keys, "limits.from": "model"}, catalogue)


def _limits_of(model: InstrumentModel) -> dict[str, Any]:
    points = [point.model_dump(exclude_none=True) for point in model.points]
    return {"limits.points": points, "limits.source": model.source or str(model)}


def changed_since(workspace: Workspace, worksheet: Worksheet, known: KnownInstrument) -> list[JudgingTerm]:
    """The terms of the last calibration that this worksheet does not have. A model's limits count by their figures."""
    keys = _keys_of(worksheet)
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    if model and keys.pop("limits.from", None):
        limits = _limits_of(model)
        keys["limits.points"] = limits["limits.points"]
        keys.setdefault("limits.source", limits["limits.source"])
    own = terms_of(keys, workspace.catalogue())
    return list(departures(own, last_terms(workspace, known)).values())


def _keys_of(worksheet: Worksheet) -> dict[str, Any]:
    return {"lang": "en", "limits.points": points_of(worksheet), **typed_keys(worksheet)}


def last_terms(workspace: Workspace, known: KnownInstrument) -> list[JudgingTerm]:
    return terms_of({**record_terms(known.record), "lang": known.latest.lang}, workspace.catalogue())


def restore_order_terms(workspace: Workspace, name: str) -> None:
    with workspace.transaction():
        number = workspace.worksheets.get(name).fields.get("certificate.order", "")
        fill_worksheet(
            workspace,
            name,
            {**load_order(workspace, number).shared_keys, SERIES_LIMITS: None},
            reason=say("Restore the order's terms"),
        )
