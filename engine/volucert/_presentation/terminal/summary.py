"""A result at a glance: its tables, checks and verdict."""

from collections import Counter
from collections.abc import Callable, Iterator

from ..._evaluation import Evaluation, term_labels
from ..._ground.messages import Message, say
from ..results import basis, budgets, particulars
from ..results.findings import Finding, findings
from ..results.further_rows import further_rows
from ..results.result_tables import result_tables, screen_tables
from ..wording import labelled, verdict_label
from .blocks import BLANK, Block, Paragraph, TextTable
from .steps import monte_carlo_blocks, step_blocks

Translate = Callable[[object], str]
_MOST_ALIKE_NOTES = 6
_MARKS = {"met": "✓", "not_met": "✗", "unknown": "?"}


def result_blocks(result: Evaluation, t: Translate, *, explain: bool) -> Iterator[Block]:
    """With `explain`, each step from reading to verdict, and every check."""
    yield Paragraph(_heading(result, t), bold=True)
    yield from _tables(result, t, explain)
    yield from _lines(result)
    for further in further_rows(result):
        yield from (
            BLANK,
            Paragraph(further.title, bold=True),
            TextTable(further.headings, further.rows, left=[0]),
        )
    for index, series in enumerate(result.series):
        if explain:
            yield from step_blocks(result, index)
        yield from monte_carlo_blocks(series)
    yield from _checks(result, explain)
    yield from _notes(result, explain)
    yield from _verdict(result, t)
    yield from _causes(result)


def _heading(result: Evaluation, t: Translate) -> str:
    instrument = result.record.instrument
    parts = (
        result.standard.code,
        particulars.item_name(result),
        instrument.nominal.shown(),
        instrument.model,
        instrument.serial or instrument.asset,
    )
    return " · ".join(t(part) for part in parts if part)


def _tables(result: Evaluation, t: Translate, explain: bool) -> Iterator[Block]:
    for table in result_tables(result, merged=True) if explain else screen_tables(result):
        ids = [column.id for column in table.columns]
        yield BLANK
        if table.title:
            yield Paragraph(table.title, bold=True)
        yield TextTable(
            headings=[f"{t(column.label)}\n{t(column.unit)}" for column in table.columns],
            rows=[row.cells for row in table.rows],
            left=[ids.index("verdict")] if "verdict" in ids else [],
            keys=1 + ("channel" in ids) + ("run" in ids),
        )


def _lines(result: Evaluation) -> Iterator[Block]:
    if result.fits:
        yield BLANK
        yield TextTable(budgets.LINE_HEADINGS, budgets.line_rows(result), left=[0])
        yield from map(Paragraph, budgets.line_figures(result))


def _checks(result: Evaluation, everything: bool) -> Iterator[Block]:
    found = findings(result)
    shown = [one for one in found if everything or one.check.status == "not_met"]
    # The required ones stand with the verdict.
    unknown = [
        one.check.title for one in found if (one.check.status, one.check.severity) == ("unknown", "advisory")
    ]
    if shown or unknown:
        yield BLANK
    for finding in shown:
        yield from _finding(finding)
    if unknown and not everything:
        yield Paragraph(_marked("?", say("Advisory, and not recorded: {checks}.", checks=unknown)))


def _finding(finding: Finding) -> Iterator[Block]:
    check = finding.check
    status = say(
        "{title} ({details})",
        title=term_labels.STATUSES[check.status],
        details=[*finding.standing, str(check.source)],
    )
    yield Paragraph(_marked(_MARKS[check.status], labelled(check.title, status)))
    for detail in filter(None, [*finding.details, check.advice]):
        yield Paragraph(detail, indent=4)
    if check.deviation:
        yield Paragraph(say("Declared deviation: {reason}", reason=check.deviation), indent=4)
    elif check.status == "not_met" and check.severity == "required" and check.waivable:
        yield Paragraph(
            say("If this was agreed, declare it under [deviations]: {line}", line=f'{check.id} = "…"'),
            indent=4,
        )


def _notes(result: Evaluation, explain: bool) -> Iterator[Block]:
    yield BLANK
    yield from map(Paragraph, basis.specification(result))
    if (
        result.series
        and result.verdict != "not_assessed"
        and (explain or result.record.decision_rule != "simple")
    ):
        yield Paragraph(basis.decision_rule(result))
    if explain:
        yield from map(Paragraph, result.statements)
    counts = Counter[str]()
    for notice in result.notices:
        counts[notice.id] += 1
        if explain or (notice.at_a_glance and counts[notice.id] <= _MOST_ALIKE_NOTES):
            yield Paragraph(say("Note: {text}", text=notice.message))
            if notice.remedy:
                yield Paragraph(notice.remedy, indent=2)
    left_out = sum(max(count - _MOST_ALIKE_NOTES, 0) for count in counts.values())
    if left_out and not explain:
        yield Paragraph(say("There are {count} more such notes; --explain shows them all.", count=left_out))


def _verdict(result: Evaluation, t: Translate) -> Iterator[Block]:
    yield BLANK
    if len(result.stage_verdicts) > 1:
        yield Paragraph(
            labelled(term_labels.STAGES["as_found"], verdict_label(result, result.stage_verdicts["as_found"]))
        )
    label = t(verdict_label(result, result.verdict)).upper()
    yield Paragraph(labelled(say("Verdict"), label), verdict=result.verdict)
    yield from (Paragraph(reason, indent=2) for reason in result.reasons)
    yield from qualification_blocks(result)
    if result.assigned_class:
        yield Paragraph(labelled(say("Assigned class"), result.assigned_class))
    if result.document.title:
        yield Paragraph(labelled(say("Document"), result.document.title))
    if result.document.valid_until:
        yield Paragraph(labelled(say("Valid until"), result.document.valid_until))


def qualification_blocks(result: Evaluation) -> list[Block]:
    return [Paragraph(_marked("!", one.message), indent=2) for one in result.qualifications]


def _causes(result: Evaluation) -> Iterator[Block]:
    """Of the failures that still stand."""
    causes = {
        repr(cause): cause for series in result.series if not series.superseded for cause in series.causes
    }
    if causes:
        yield BLANK
        yield Paragraph(say("Likely causes, as advice only:"))
        yield from (Paragraph(cause, indent=2) for cause in causes.values())


def _marked(mark: str, text: object) -> Message:
    return Message("{mark} {text}", {"mark": mark, "text": text})
