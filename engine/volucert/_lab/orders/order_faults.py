"""Faults of an order that would otherwise show forty times, once on each calibration."""

from collections.abc import Sequence

from ..._evaluation.calibration.standard_terms import decision_under
from ..._ground.errors import InputError, Problems, located
from ..._ground.language import languages
from ..._ground.messages import say
from ..._ground.validation import fold
from ..._record import Lab
from ..._record.record import stated_decision
from ..._standard import Standard
from ..instrument_identity import check_description
from ..settings.lab_file.soundness import require_unit
from .customer_order import CustomerOrder, OrderedInstrument, OrderLimits


def check_terms(order: CustomerOrder, lab: Lab, standard: Standard) -> None:
    problems = Problems()
    if not order.customer.name:
        problems.add(say("missing; add it"), "customer.name")
    try:
        languages(order.lang, lab.locales_dir)
    except InputError as error:
        problems.add(error.problems[0].message, "lang")
    with problems.at():
        decision_under(standard, stated_decision(order))
    with problems.at("limits"):
        _check_limits(order.limits)
    if order.due and order.received and order.due <= order.received:
        problems.add(say("this must be after the date received; check the date"), "due")
    problems.raise_any()


def _check_limits(limits: OrderLimits) -> None:
    for key in ("systematic", "random"):
        limit = getattr(limits, key)
        if limit and limits.taken_from:
            raise InputError(say("give either the models' limits or your own, not both"), key)
        if limit:
            with located(key):
                require_unit(limit, "%")


def check_instruments(instruments: Sequence[OrderedInstrument], standard: Standard) -> None:
    problems = Problems()
    by_number: dict[str, list[OrderedInstrument]] = {}
    for place, instrument in enumerate(instruments, 1):
        numbers = instrument.number_keys
        namesakes = [other for number in numbers for other in by_number.get(number, ())]
        with problems.at(f"instruments[{place}]"):
            _check_instrument(instrument, namesakes, standard)
        for number in numbers:
            by_number.setdefault(number, []).append(instrument)
    problems.raise_any()


def _check_instrument(
    instrument: OrderedInstrument, namesakes: Sequence[OrderedInstrument], standard: Standard
) -> None:
    if not instrument.number:
        raise InputError(say("give the serial number or the asset number"), "serial")
    if any(other.may_be(instrument.serial, instrument.asset, instrument.model) for other in namesakes):
        raise InputError(
            say("{number} is in this order already; keep one", number=instrument.number), "serial"
        )
    described = instrument.given
    if "kind" in described:
        check_covered(standard, described["kind"])
    check_description(described, [standard])


def check_covered(standard: Standard, kind: str) -> None:
    if fold(kind) not in standard.kinds:
        raise InputError(
            say(
                '{standard} does not cover "{kind}"; choose another standard, or one of: {kinds}',
                standard=standard.id,
                kind=kind,
                kinds=list(standard.kinds),
            ),
            "kind",
        )
