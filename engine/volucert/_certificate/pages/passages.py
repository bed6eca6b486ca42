"""What a certificate's pages must show. It embeds this list, so any later release can hold the pages to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..._evaluation import Evaluation
from ..._ground.language import Language
from ..._presentation.results.budgets import line_rows
from ..._presentation.results.further_rows import further_rows
from ..._presentation.results.particulars import inspection_rows
from ..._presentation.results.result_tables import ResultRow, ResultTable
from ..._presentation.results.signature_lines import signature_lines
from ..._presentation.results.verdict_box import VerdictBox, awards, verdict_box
from ..._presentation.wording import verdict_label


@dataclass(frozen=True)
class Passage:
    """`facts` say which part of the result the text stands for."""

    what: str
    text: str
    facts: dict[str, object] = field(default_factory=dict)

    def to_dict(self) -> dict[str, object]:
        return {"what": self.what, "text": self.text, **self.facts}


def passages(
    result: Evaluation, tables: Sequence[ResultTable], languages: Sequence[Language]
) -> list[Passage]:
    found = list(_names(result, languages[0]))
    box = verdict_box(result)
    for language in languages:
        if box:
            found += _verdicts(result, box, language)
        found += [
            Passage("qualification", language(one.message), {"id": one.id}) for one in result.qualifications
        ]
        found += [Passage("award", language(line)) for line in awards(result)]
        found += [Passage("signature", language(line)) for line in signature_lines(result.record)]
    found += [Passage("inspection", _joined(row, languages)) for row in inspection_rows(result)]
    found += [_row(result, table, row, languages) for table in tables for row in table.rows]
    found += [Passage("line", _joined(row[1:], languages)) for row in line_rows(result)]
    return [*found, *_further(result, languages)]


def _further(result: Evaluation, languages: Sequence[Language]) -> Iterator[Passage]:
    for table, printed in zip(result.further, further_rows(result), strict=True):
        for row, cells in zip(table.rows, printed.rows, strict=True):
            text = _joined(cells, languages)
            words = [language(verdict_label(result, row.verdict)) for language in languages]
            facts: dict[str, object] = {
                "id": table.id,
                "verdict": row.verdict,
                "words": [word for word in words if word in text],
            }
            yield Passage("further", text, facts)


def _names(result: Evaluation, language: Language) -> Iterator[Passage]:
    record, instrument = result.record, result.record.instrument
    names = (record.certificate.number, instrument.serial, instrument.asset, record.date)
    for name in (*names, record.lab.name, record.customer.name):
        if name:
            yield Passage("name", language(name))


def _verdicts(result: Evaluation, box: VerdictBox, language: Language) -> Iterator[Passage]:
    def facts(verdict: str) -> dict[str, object]:
        return {"verdict": verdict, "word": language(verdict_label(result, verdict))}

    yield Passage("verdict", language(box.headline), facts(box.verdict))
    for stage in box.stages:
        yield Passage("stage", language(stage.line), {"stage": stage.stage, **facts(stage.verdict)})


def _row(result: Evaluation, table: ResultTable, row: ResultRow, languages: Sequence[Language]) -> Passage:
    figures = {name: str(figure) for name, figure in row.figures.items() if name in row.series.reported}
    facts: dict[str, object] = {"series": row.index, "verdict": row.series.verdict, "figures": figures}
    if any(column.id == "verdict" for column in table.columns):
        facts["words"] = [language(verdict_label(result, row.series.verdict)) for language in languages]
    return Passage("row", _joined(row.cells, languages), facts)


def _joined(cells: Sequence[object], languages: Sequence[Language]) -> str:
    return " ".join(
        text for cell in cells for text in dict.fromkeys(language(cell) for language in languages)
    )
