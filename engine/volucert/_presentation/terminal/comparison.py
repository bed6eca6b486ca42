"""One record under several standards, side by side."""

from collections.abc import Iterator, Mapping, Sequence

from ..._evaluation import Evaluation, term_labels
from ..._evaluation.result_types import SeriesResult
from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..results.result_tables import DASH
from .blocks import BLANK, Block, Paragraph, TextTable
from .summary import Translate, qualification_blocks

_FIGURES = {
    "mean": say("Mean value"),
    "error": say("Error"),
    "systematic": say("Limit ±"),
    "sd": "s",
    "random": say("Limit"),
    "expanded": "U",
}


def comparison_blocks(outcomes: Mapping[str, Evaluation | InputError], t: Translate) -> Iterator[Block]:
    results = [outcome for outcome in outcomes.values() if isinstance(outcome, Evaluation)]
    rows: list[list[object]] = []
    for group in zip(*(result.series for result in results), strict=True):
        rows += _rows(group)
    rows.append(
        [say("Overall result"), *(t(term_labels.VERDICTS[result.verdict]).upper() for result in results)]
    )
    yield TextTable(["", *(result.standard.id for result in results)], rows, left=[0])
    for name, outcome in outcomes.items():
        yield from (BLANK, Paragraph(name, bold=True))
        if isinstance(outcome, Evaluation):
            yield from (Paragraph(reason, indent=2) for reason in outcome.reasons)
            yield from qualification_blocks(outcome)
            continue
        for problem in outcome.problems:
            yield Paragraph(say("Does not apply: {reason}", reason=problem.message), indent=2)


def _rows(group: Sequence[SeriesResult]) -> Iterator[list[object]]:
    """One series, under each standard."""
    yield [group[0].label, *[""] * len(group)]
    for name, title in _FIGURES.items():
        yield [_indented(title), *(_figure(series, name) for series in group)]
    yield [_indented(say("Verdict")), *(term_labels.VERDICTS[series.verdict] for series in group)]


def _indented(title: object) -> Message:
    return Message("  {title}", {"title": title})


def _figure(series: SeriesResult, name: str) -> object:
    limit = series.limits.get(name)
    figure = brief(limit, 4) if limit else series.reported.get(name)
    return with_unit(figure, series.unit) if figure else DASH
