"""What a certificate needs beyond a result, listed all at once."""

import itertools

from .._errors import Problems
from .._evaluation import Result
from .._messages import say
from .._record import resolved_data

_ALWAYS = ("lab.name", "customer.name", "date", "certificate.number", "certificate.approved_by")


def check_complete(result: Result) -> None:
    record, problems = result.record, Problems()
    data = resolved_data(record)
    lacking = say("missing; a certificate needs it")

    def has(field: str) -> bool:
        value = data
        for key in field.split("."):
            value = value.get(key, {}) if isinstance(value, dict) else {}
        return value not in ({}, "", [])

    for field in dict.fromkeys((*_ALWAYS, *result.standard.certificate.requires)):
        if not has(field):
            problems.add(lacking, field)
    if not record.instrument.serial and not record.instrument.asset:
        problems.add(
            say("missing; a certificate needs the serial number or the asset number"), "instrument.serial"
        )
    for series in result.series:
        for field in () if series.uncertainty else series.budget_lacks or ("uncertainty",):
            problems.add(
                say("missing; a certificate needs an uncertainty budget, and the budget needs this"), field
            )
    particulars = record.certificate
    if bool(particulars.replaces) != bool(particulars.reason):
        problems.add(
            say("an amendment names both the certificate that it replaces and the reason"),
            "certificate.reason" if particulars.replaces else "certificate.replaces",
        )
    dates = [
        (field, day)
        for field, day in (
            ("certificate.received", particulars.received),
            ("date", record.date),
            ("certificate.issued", particulars.issued),
        )
        if day
    ]
    for (earlier, first), (later, second) in itertools.pairwise(dates):
        if second < first:
            problems.add(
                say(
                    "{day} is before {field}, {date}; correct one of the two",
                    day=second.isoformat(),
                    field=earlier,
                    date=first.isoformat(),
                ),
                later,
            )
    problems.raise_any()
