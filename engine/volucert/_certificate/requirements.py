"""What a certificate needs beyond a result, listed all at once."""

import datetime
from collections.abc import Iterator

from .._evaluation import Evaluation
from .._evaluation.sweep import stopping_problems
from .._ground.errors import Problem, Problems
from .._ground.messages import say
from .._record import Record, resolved_data

_ALWAYS = ("lab.name", "customer.name", "date", "certificate.number", "certificate.approved_by")
_DATE_LABELS = {"certificate.received": say("the date received"), "date": say("the date of calibration")}
_DATES_IN_ORDER = (
    ("certificate.received", "date"),
    ("date", "certificate.issued"),
    ("date", "certificate.due"),
)


def check_complete(result: Evaluation) -> None:
    Problems(_lacking(result)).raise_any()


def check_issuable(result: Evaluation) -> None:
    Problems(issuing_problems(result)).raise_any()


def issuing_problems(result: Evaluation) -> list[Problem]:
    """What stands in the way of issuing today."""
    record, today = result.record, datetime.date.today()
    # Issuing gives the number, and today's date. That is never the one to correct.
    given = {"certificate.number"}
    if record.certificate.issued in (None, today):
        given.add("certificate.issued")
    problems = [one for one in _lacking(result) if one.field not in given]
    if record.date and record.date > today:
        future = say(
            "{day} is in the future, for today is {today}; correct it, or the computer's clock",
            day=record.date.isoformat(),
            today=today.isoformat(),
        )
        problems.append(Problem(future, "date"))
    return problems


def _lacking(result: Evaluation) -> Iterator[Problem]:
    record = result.record
    yield from stopping_problems(result.standard)
    data = resolved_data(record)
    of_the_standard = () if record.is_returned_unweighed else result.standard.certificate.requires
    for field in dict.fromkeys((*_ALWAYS, *of_the_standard)):
        if _value(data, field) in (None, {}, "", []):
            yield Problem(say("missing; a certificate needs it"), field)
    if not record.instrument.serial and not record.instrument.asset:
        yield Problem(
            say("missing; a certificate needs the serial number or the asset number"), "instrument.serial"
        )
    if result.document.needs_budget:
        yield from _budget_lacks(result)
    particulars = record.certificate
    if bool(particulars.replaces) != bool(particulars.reason):
        yield Problem(
            say("an amendment names both the certificate that it replaces and the reason"),
            "certificate.reason" if particulars.replaces else "certificate.replaces",
        )
    yield from _dates_out_of_order(record)


def _value(data: object, field: str) -> object:
    for key in field.split("."):
        data = data.get(key) if isinstance(data, dict) else None
    return data


def _budget_lacks(result: Evaluation) -> Iterator[Problem]:
    fields: dict[str, None] = {}
    for series in result.series:
        if not series.uncertainty:
            fields.update(dict.fromkeys(series.budget_lacks or ("uncertainty",)))
    for table in result.further:
        for row in table.rows:
            if table.sort == "result" and not row.budget:
                fields.update(dict.fromkeys(row.budget_lacks or ("uncertainty",)))
    for field in fields:
        yield Problem(
            say("missing; a certificate needs an uncertainty budget, and the budget needs this"), field
        )


def _dates_out_of_order(record: Record) -> Iterator[Problem]:
    dates = {
        "certificate.received": record.certificate.received,
        "date": record.date,
        "certificate.issued": record.certificate.issued,
        "certificate.due": record.certificate.due,
    }
    for earlier, later in _DATES_IN_ORDER:
        first, second = dates[earlier], dates[later]
        if first and second and second < first:
            yield Problem(
                say(
                    "{day} is before {field}, {date}; correct one of the two",
                    day=second.isoformat(),
                    field=_DATE_LABELS[earlier],
                    date=first.isoformat(),
                ),
                later,
            )
