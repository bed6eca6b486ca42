"""Hold the listed passages against the pages, and against the result."""

from collections.abc import Iterator

from ...._evaluation import term_labels
from ...._ground.errors import excerpt
from ...._ground.language import Language
from ...._ground.messages import Figure, Message, say
from ...embedded import Contents
from ...stated import StatedResult
from ...text_search import is_on, squeezed
from ..verdict_line import shows_only, wrong_verdict
from .claimed_rows import further_row_holds, line_holds, rows_hold
from .claims import Claim, Vocabulary, read_claims

_CHECKED_APART = ("verdict", "stage", "qualification", "row", "line", "further", "name")


def misprints(contents: Contents) -> Iterator[Message]:
    pages = _Pages(contents)
    yield from pages.wrong_names()
    if not pages.show_the_verdict():
        yield wrong_verdict(contents.stated.verdict)
    yield from pages.omitted_qualifications()
    yield from pages.wrong_rows()
    yield from pages.wrong_lines()
    yield from pages.wrong_further_tables()
    yield from pages.other_omissions()


class _Pages:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._result = contents.stated
        self._claims = read_claims(contents)
        self._text = squeezed(contents.text)
        self._vocabulary = Vocabulary(contents)

    def wrong_names(self) -> Iterator[Message]:
        record, instrument = self._contents.record, self._contents.record.instrument
        names = (record.certificate.number, instrument.serial, instrument.asset, record.date)
        for name in (*names, record.lab.name, record.customer.name):
            if name and not is_on(self._vocabulary.languages[0](name), self._text):
                yield _not_shown(name)

    def show_the_verdict(self) -> bool:
        result, headlines = self._result, self._of_kind("verdict")
        if result.verdict == "not_assessed" and not self._contents.stated_standard.has_binding_limits:
            return not headlines
        if len(headlines) != len(self._vocabulary.languages):
            return False
        stages = self._of_kind("stage")
        if len(result.stage_verdicts) > 1 and {claim.stage for claim in stages} != set(result.stage_verdicts):
            return False
        return all(map(self._is_the_headline, headlines, self._vocabulary.languages)) and all(
            self._says(claim, result.stage_verdicts.get(claim.stage)) for claim in stages
        )

    def omitted_qualifications(self) -> Iterator[Message]:
        shown = {claim.id for claim in self._of_kind("qualification") if self._shows(claim)}
        for qualification in self._result.qualifications or ():
            if qualification.id not in shown:
                yield say("The pages leave out a qualification: {text}", text=qualification.text)
        if shown - {qualification.id for qualification in self._result.qualifications or ()}:
            yield say("The pages show a qualification that the embedded result does not have.")

    def wrong_rows(self) -> Iterator[Message]:
        by_series: dict[int | None, list[Claim]] = {}
        for row in self._of_kind("row"):
            by_series.setdefault(row.series, []).append(row)
        for index in range(len(self._result.series)):
            rows = by_series.get(index, [])
            if not all(map(self._shows, rows)) or not rows_hold(rows, self._result, index, self._vocabulary):
                yield _wrong_row(self._result, index)

    def wrong_lines(self) -> Iterator[Message]:
        rows, lines = self._of_kind("line"), self._result.fits
        if (
            len(rows) != len(lines)
            or not all(map(self._shows, rows))
            or not all(map(line_holds, rows, lines))
        ):
            yield say("The printed straight lines are not those of the embedded result.")

    def wrong_further_tables(self) -> Iterator[Message]:
        listed = self._of_kind("further")
        for table in self._result.further:
            rows, listed = listed[: len(table.rows)], listed[len(table.rows) :]
            if len(rows) != len(table.rows) or not all(
                self._shows(row) and further_row_holds(row, stated, self._vocabulary)
                for row, stated in zip(rows, table.rows, strict=True)
            ):
                yield say(
                    "The printed table “{table}” is not that of the embedded result.", table=table.title
                )

    def other_omissions(self) -> Iterator[Message]:
        for claim in self._claims:
            if claim.what not in _CHECKED_APART and not self._shows(claim):
                yield _not_shown(excerpt(claim.text))

    def _of_kind(self, what: str) -> list[Claim]:
        return [claim for claim in self._claims if claim.what == what]

    def _shows(self, claim: Claim) -> bool:
        return bool(squeezed(claim.text)) and is_on(claim.text, self._text)

    def _says(self, claim: Claim, verdict: str | None) -> bool:
        if verdict is None or claim.verdict != verdict or not self._vocabulary.may_mean(claim.word, verdict):
            return False
        return claim.word in claim.text and self._shows(claim)

    def _is_the_headline(self, claim: Claim, spoken: Language) -> bool:
        verdict, right = self._result.verdict, squeezed(claim.text)
        if not self._says(claim, verdict):
            return False
        if right not in self._text:  # in a script whose letters come back in another order
            return True
        lines: dict[str, str] = {verdict: right}
        for other in term_labels.VERDICTS:
            line = squeezed(claim.text.replace(claim.word, self._vocabulary.word(other, spoken)))
            if line != right:  # a standard may have one word for two verdicts
                lines.setdefault(other, line)
        return shows_only(verdict, lines, self._text, self._contents.record_data(), squeezed)


def _wrong_row(result: StatedResult, index: int) -> Message:
    series = result.series[index]
    printed = series.reported
    figures = [Figure(one) for one in (printed.mean, printed.error, printed.sd, printed.expanded) if one]
    return say(
        "The printed row for {series} is not that of the embedded result, which is: {cells}.",
        series=result.label(index),
        cells=[*figures, term_labels.VERDICTS[series.verdict]],
    )


def _not_shown(value: object) -> Message:
    return say("The pages do not show “{value}”, which the embedded record has.", value=value)
