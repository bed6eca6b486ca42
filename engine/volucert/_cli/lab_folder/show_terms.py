"""Terms and verdicts, as the office's commands print them."""

from collections.abc import Iterable

from ..._ground.messages import say
from ..._lab.certificates.lookups import CertificateEntry
from ..._lab.orders.order_terms import JudgingTerm
from ..terminal.console import line, t


def show_labelled(label: object, value: object) -> None:
    line(say("{label}: {value}", label=label, value=value))


def show_terms(terms: Iterable[JudgingTerm]) -> None:
    for term in terms:
        show_labelled(term.label, term.value)


def verdict_with_qualifications(entry: CertificateEntry) -> str:
    verdict = entry.verdict_label if entry.makes_decision else say("No statement of conformity")
    remarks = [
        *entry.qualifications,
        *filter(None, [entry.fault, entry.withdrawal and entry.withdrawal.sentence]),
    ]
    return " * ".join(map(t, (verdict, *remarks)))
