"""The terms of a worksheet, beside those of its order or of its instrument's last calibration."""

from .._evaluation import words
from .._office.orders.files import OrderFiles
from .._office.orders.terms import Term, departures, language_names, record_terms, terms_of
from .._worksheet.point_limits import points_of
from .._worksheet.to_record import SERIES_LIMITS
from .lookups import KnownInstrument
from .orders import CustomerOrder, load_order
from .prefilling import typed_keys
from .worksheets import Worksheet, fill_worksheet
from .workspace import Workspace

DECISION_RULES = words.DECISION_RULES

__all__ = ["Term", "departures", "language_names"]


def order_of(workspace: Workspace, worksheet: Worksheet) -> CustomerOrder | None:
    """None where it names no order, or one that is only a number to print."""
    number = worksheet.fields.get("certificate.order", "")
    files = OrderFiles(workspace.folder)
    return files.get(number) if number and files.has(number) else None


def agreed_terms(workspace: Workspace, order: CustomerOrder) -> list[Term]:
    return terms_of(order.shared_keys, workspace.catalogue())


def worksheet_terms(workspace: Workspace, worksheet: Worksheet) -> list[Term]:
    keys = {"lang": "en", "limits.points": points_of(worksheet), **typed_keys(worksheet)}
    return terms_of(keys, workspace.catalogue())


def last_terms(workspace: Workspace, known: KnownInstrument) -> list[Term]:
    return terms_of({**record_terms(known.record), "lang": known.latest.lang}, workspace.catalogue())


def restore_order_terms(workspace: Workspace, name: str) -> None:
    with workspace.lock:
        number = workspace.worksheets.get(name).fields.get("certificate.order", "")
        fill_worksheet(workspace, name, {**load_order(workspace, number).shared_keys, SERIES_LIMITS: None})
