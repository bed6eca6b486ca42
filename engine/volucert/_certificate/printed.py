"""Hold a certificate's pages against a result."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from .._evaluation import Result, words
from .._language import Language
from .._messages import Message, say
from .._presentation.budgets import line_rows
from .._presentation.tables import result_tables

# Issued certificates are read by these words and by the tables' cells, so neither may change for format 1.
VERDICT_LINE = say("Overall result: {verdict}")


def _squeezed(text: str) -> str:
    # Characters that share a glyph come back from a page as one of them.
    return re.sub(r"[\s\ufe00-\ufe0f\U000e0100-\U000e01ef]+", "", unicodedata.normalize("NFKC", text))


def misprints(result: Result, languages: Sequence[Language], pages: str) -> Iterator[Message]:
    text = _squeezed(pages)

    def shown(cell: object) -> str:
        return "".join(dict.fromkeys(language(cell) for language in languages))

    record = result.record
    for value in filter(
        None,
        (
            record.certificate.number,
            record.instrument.serial,
            record.instrument.asset,
            record.date,
            record.lab.name,
            record.customer.name,
        ),
    ):
        if _squeezed(languages[0](value)) not in text:
            yield say("The pages do not show “{value}”, which the embedded record has.", value=value)
    for language in languages:
        lines = {
            verdict: _squeezed(language(Message(VERDICT_LINE.template, {"verdict": word})))
            for verdict, word in words.VERDICTS.items()
        }
        right = lines.pop(result.verdict)
        if right not in text or any(
            other in text.replace(right, "") or other == right for other in lines.values()
        ):
            yield say(
                "The verdict on the pages is not the recomputed one, which is: {verdict}.",
                verdict=words.VERDICTS[result.verdict],
            )
            break
    rows: list[tuple[object, Sequence[object]]] = [
        (row.series.label, row.cells) for table in result_tables(result) for row in table.rows
    ]
    position = 0
    for name, cells in rows + [(row[0], row[1:]) for row in line_rows(result)]:
        wanted = _squeezed("".join(map(shown, cells)))
        if (found := text.find(wanted, position)) < 0:
            yield say(
                "The printed row for {series} is not the recomputed one, which is: {cells}.",
                series=name,
                cells=list(cells),
            )
        else:
            position = found + len(wanted)
