"""Hold what a certificate says that its pages show against the pages, and against the result."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel, ValidationError

from ..._errors import InputError, excerpt
from ..._evaluation import Result, words
from ..._evaluation.result_types import SeriesResult
from ..._language import Language, available, language
from ..._messages import Message, say
from ..embedded import DAMAGED, Contents
from ..shown import is_on, squeezed
from .verdict_line import shows_only, wrong_verdict


class Claim(BaseModel):
    """One entry of `shown` in document.json."""

    what: Literal["name", "verdict", "stage", "qualification", "row", "line", "inspection"]
    text: str
    id: str = ""
    stage: str = ""
    series: int | None = None
    verdict: str | None = None
    word: str = ""
    words: list[str] = []
    figures: dict[str, str] = {}


def misprints(contents: Contents, result: Result) -> Iterator[Message]:
    try:
        claims = [Claim.model_validate(one) for one in contents.json("document.json")["shown"]]
    except (ValidationError, KeyError, TypeError):
        raise InputError(DAMAGED, file="document.json") from None
    pages = squeezed(contents.text)
    vocabulary = _Vocabulary(contents, result)
    yield from _names(result, vocabulary.languages[0], pages)
    if not _verdict_holds(claims, result, vocabulary, pages, contents):
        yield wrong_verdict(result.verdict)
    yield from _qualifications(claims, result, pages)
    for index, series in enumerate(result.series):
        rows = [claim for claim in claims if claim.what == "row" and claim.series == index]
        if not rows or not all(_row_holds(row, series, vocabulary, pages) for row in rows):
            yield _wrong_row(series)
    for claim in claims:
        if claim.what in ("name", "line", "inspection") and not is_on(claim.text, pages):
            yield _not_shown(claim.text)


class _Vocabulary:
    """The words that a verdict may have on these pages: the standard's, the lab's own, or ours."""

    def __init__(self, contents: Contents, result: Result) -> None:
        self._labels = result.document.verdict_labels
        self._shipped = [language(code if code in available() else "en") for code in contents.wordings]
        self.languages = [
            Language(code, {**shipped.catalogue, **own})
            for shipped, (code, own) in zip(self._shipped, contents.wordings.items(), strict=True)
        ]

    def word(self, verdict: str, spoken: Language) -> str:
        return spoken(self._labels.get(verdict) or words.VERDICTS[verdict])

    def means_another(self, word: str, verdict: str) -> bool:
        """A later release may reword a verdict, but never with another verdict's word."""
        meanings = {
            name
            for name in words.VERDICTS
            for spoken in self._shipped
            if squeezed(self.word(name, spoken)) == squeezed(word)
        }
        return not squeezed(word) or bool(meanings and verdict not in meanings)


def _names(result: Result, spoken: Language, pages: str) -> Iterator[Message]:
    record = result.record
    names = (
        record.certificate.number,
        record.instrument.serial,
        record.instrument.asset,
        record.date,
        record.lab.name,
        record.customer.name,
    )
    for name in names:
        if name and not is_on(spoken(name), pages):
            yield _not_shown(name)


def _verdict_holds(
    claims: list[Claim], result: Result, vocabulary: _Vocabulary, pages: str, contents: Contents
) -> bool:
    overall = [claim for claim in claims if claim.what == "verdict"]
    if not result.makes_decision:
        return not overall
    if len(overall) != len(vocabulary.languages):
        return False
    for claim, spoken in zip(overall, vocabulary.languages, strict=True):
        if not _says(claim, result.verdict, vocabulary, pages):
            return False
        lines = {
            name: squeezed(claim.text.replace(claim.word, vocabulary.word(name, spoken)))
            for name in words.VERDICTS
        }
        lines[result.verdict] = squeezed(claim.text)
        readable = lines[result.verdict] in pages
        if readable and not shows_only(result.verdict, lines, pages, contents.record_data(), squeezed):
            return False
    stages = [claim for claim in claims if claim.what == "stage"]
    return all(_says(claim, result.stage_verdicts.get(claim.stage), vocabulary, pages) for claim in stages)


def _says(claim: Claim, verdict: str | None, vocabulary: _Vocabulary, pages: str) -> bool:
    if verdict is None or claim.verdict != verdict or vocabulary.means_another(claim.word, verdict):
        return False
    return squeezed(claim.word) in squeezed(claim.text) and is_on(claim.text, pages)


def _qualifications(claims: list[Claim], result: Result, pages: str) -> Iterator[Message]:
    shown = {claim.id for claim in claims if claim.what == "qualification" and is_on(claim.text, pages)}
    for qualification in result.qualifications:
        if qualification.id not in shown:
            yield say("The pages leave out a qualification: {text}", text=qualification.message)


def _row_holds(row: Claim, series: SeriesResult, vocabulary: _Vocabulary, pages: str) -> bool:
    if row.verdict not in (None, series.verdict) or not is_on(row.text, pages):
        return False
    if any(vocabulary.means_another(word, series.verdict) for word in row.words):
        return False
    if not all(_rounds_alike(printed, series.reported.get(name)) for name, printed in row.figures.items()):
        return False
    text = _plain(row.text)
    return all(_plain(part) in text for part in (*row.figures.values(), *row.words))


def _plain(text: str) -> str:
    """Whatever the language's minus and decimal signs."""
    return squeezed(text).replace("−", "-").replace(",", ".").replace("٫", ".")


def _rounds_alike(printed: str, reported: str | None) -> bool:
    """A column has even decimals, so a figure may be printed with more of them than it is reported with."""
    if reported is None or printed == reported:
        return reported is not None
    try:
        theirs, ours = Decimal(printed), Decimal(reported)
        place, own_place = int(theirs.as_tuple().exponent), int(ours.as_tuple().exponent)
        return place < own_place and abs(theirs - ours) <= Decimal(1).scaleb(own_place) / 2
    except (ValueError, ArithmeticError):
        return False


def _wrong_row(series: SeriesResult) -> Message:
    figures = [
        series.reported[name] for name in ("mean", "error", "sd", "expanded") if name in series.reported
    ]
    return say(
        "The printed row for {series} is not the recomputed one, which is: {cells}.",
        series=series.label,
        cells=[*figures, words.VERDICTS[series.verdict]],
    )


def _not_shown(value: object) -> Message:
    shown = excerpt(value) if isinstance(value, str) else value
    return say("The pages do not show “{value}”, which the embedded record has.", value=shown)
