"""What today's rules make of a certificate that was issued under other ones."""

from dataclasses import dataclass

from ..._evaluation import Evaluation, evaluate, term_labels
from ..._ground.errors import InputError, located
from ..._ground.messages import Message, say
from ..._ground.version import Release
from ..._standard import Catalogue, Standard, corrected
from ..embedded import DAMAGED, Contents
from .changed_claims import changed_claims
from .changed_results import changed_uncertainties, changed_verdicts, changed_volumes, overstated_coverage
from .provenance import shipped_revision

_STATES_ATTAINED_COVERAGE = (1, 1)
_MOST_FAVOURABLE_FIRST = (
    "pass",
    "conditional_pass",
    "not_assessed",
    "inconclusive",
    "conditional_fail",
    "fail",
)


@dataclass(frozen=True)
class Reassessment:
    """`result` is None where today's rules refuse the record or its standard.

    `reasons` call for a replacement. `asides` are differences that do not.
    """

    issued_verdict: str
    result: Evaluation | None
    reasons: tuple[Message, ...]
    asides: tuple[Message, ...] = ()

    @property
    def verdict(self) -> str | None:
        return self.result.verdict if self.result else None

    @property
    def headline(self) -> Message | None:
        """The difference in one sentence, for a list."""
        if self.verdict != self.issued_verdict:
            return self.reasons[0]
        return (
            say("Today's rules give the same verdict, but other results or claims.") if self.reasons else None
        )

    @property
    def is_more_favourable(self) -> bool:
        """Whether the issued verdict is. A pass that cannot be confirmed is not earned."""
        today = self.verdict or "not_assessed"
        return _MOST_FAVOURABLE_FIRST.index(self.issued_verdict) < _MOST_FAVOURABLE_FIRST.index(today)


def reassess(contents: Contents, own_standards: Catalogue | None = None) -> Reassessment | None:
    """None where the certificate was made under today's rules. `own_standards` are the lab's files as they are now."""
    stated = contents.stated
    revised = _labs_revision(contents, own_standards) if own_standards else None
    if contents.is_of_this_version and not revised:
        return None
    try:
        standard = revised or _todays_standard(contents)
        with located(file="record.toml"):
            result = evaluate(contents.record, standard)
    except InputError as error:
        return Reassessment(stated.verdict, None, _refusal(stated.verdict, error))
    if len(stated.series) != len(result.series):
        raise InputError(DAMAGED, file="result.json")
    understated, others = changed_uncertainties(stated, result)
    if Release.of(contents.version, contents.format).version < _STATES_ATTAINED_COVERAGE:
        understated += overstated_coverage(result)
    reasons = (
        *changed_verdicts(stated, result),
        *changed_volumes(stated, result),
        *understated,
        *changed_claims(contents, result),
    )
    return Reassessment(stated.verdict, result, reasons, tuple(others))


def _labs_revision(contents: Contents, catalogue: Catalogue) -> Standard | None:
    """The lab's own standard, where its file no longer gives what the certificate embeds."""
    embedded = contents.stated.standard
    if catalogue.is_shipped(embedded.id) or embedded.id not in catalogue.files:
        return None
    standard = catalogue.get(embedded.id)
    return standard if standard.revision >= embedded.revision and standard.sha256 != embedded.sha256 else None


def _todays_standard(contents: Contents) -> Standard:
    shipped = shipped_revision(contents.stated.standard.id, contents.format)
    if shipped and shipped.revision >= contents.stated.standard.revision:
        return shipped
    with located(file="standard.json"):
        return corrected(contents.json("standard.json"), Release.of(contents.version, contents.format))


def _refusal(issued: str, error: InputError) -> tuple[Message, ...]:
    headline = say(
        "Issued as “{issued}”; today's rules refuse its record or its standard, and give no verdict.",
        issued=term_labels.VERDICTS[issued],
    )
    refusals = [
        say("{label}: {value}", label=one.field or one.file, value=one.message) for one in error.problems
    ]
    return (headline, *refusals[:5])
