"""What a certificate claims beside its figures, and today's rules do not support."""

from collections.abc import Iterator

from ..._evaluation import Evaluation
from ..._ground.language import available, language
from ..._ground.messages import Message, english, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..._presentation.wording import wording
from ..embedded import Contents
from ..stated import StatedResult
from ..text_search import is_on, squeezed
from .changed_results import changed
from .differences import same_figure


def changed_claims(contents: Contents, result: Evaluation) -> Iterator[Message]:
    stated = contents.stated
    if stated.document.id != result.document.id:
        issued_as = stated.document.title or say("Calibration Certificate")
        yield changed(say("Kind of document"), issued_as, wording(result).title)
    if stated.assigned_class != (result.assigned_class and english(result.assigned_class)):
        yield changed(say("Class assigned"), stated.assigned_class or "–", result.assigned_class or "–")
    yield from _changed_limits(stated, result)
    # Before the result said so, the mark and the statement were always printed.
    if result.accredited is False and stated.accredited is not False:
        yield say("It carries the accreditation mark or statement, and today it would not.")
        yield from (notice.message for notice in result.notices if notice.id == "not_accredited")
    yield from _withheld_claims(contents, result)


def _changed_limits(stated: StatedResult, result: Evaluation) -> Iterator[Message]:
    """The first series for which a limit is another, or is credited to another document."""
    for then, today in zip(stated.series, result.series, strict=True):
        for comparison in then.comparisons:
            ours = today.deciding.get(comparison.id)
            if not comparison.decides or not ours or (ours.limit.percent is None) == (comparison.unit == "%"):
                continue
            what = say("{title} ({details})", title=say("Limit"), details=today.label)
            if not same_figure(comparison.limit, ours.bound):
                sizes = (
                    with_unit(brief(size, 4), comparison.unit) for size in (comparison.limit, ours.bound)
                )
                yield changed(what, *sizes)
                return
            if ours.limit.layer and comparison.clause != ours.limit.clause:
                yield changed(what, comparison.clause, ours.limit.clause)
                return


def _withheld_claims(contents: Contents, result: Evaluation) -> Iterator[Message]:
    spoken = [language(code if code in available() else "en") for code in contents.wordings]
    for claim in result.withheld_claims:
        if any(is_on(one(claim), squeezed(contents.text)) for one in spoken):
            yield say("It says “{claim}”, which the lab's own standard does not support.", claim=claim)
