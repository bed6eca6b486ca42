"""The passages that a certificate lists, and the words that it may use for a verdict."""

from pydantic import BaseModel, ValidationError

from ...._evaluation import term_labels
from ...._ground.errors import InputError
from ...._ground.language import Language, available, language
from ...embedded import DAMAGED, Contents
from ...text_search import squeezed


class Claim(BaseModel):
    """One entry of `shown` in document.json."""

    what: str
    text: str
    id: str = ""
    stage: str = ""
    series: int | None = None
    verdict: str | None = None
    word: str = ""
    words: list[str] = []
    figures: dict[str, str] = {}


def read_claims(contents: Contents) -> list[Claim]:
    try:
        return [Claim.model_validate(one) for one in contents.json("document.json")["shown"]]
    except (ValidationError, KeyError, TypeError):
        raise InputError(DAMAGED, file="document.json") from None


class Vocabulary:
    """A verdict is printed in the standard's words, the lab's own, or ours."""

    def __init__(self, contents: Contents) -> None:
        self._labels = contents.stated_standard.verdict_labels(contents.stated.document.id)
        shipped = [language(code if code in available() else "en") for code in contents.wordings]
        self.languages = [
            Language(code, {**ours.catalogue, **own})
            for ours, (code, own) in zip(shipped, contents.wordings.items(), strict=True)
        ]
        self._meanings: dict[str, set[str]] = {}
        for verdict in term_labels.VERDICTS:
            for spoken in shipped:
                self._meanings.setdefault(squeezed(self.word(verdict, spoken)), set()).add(verdict)

    def word(self, verdict: str, spoken: Language) -> str:
        return spoken(self._labels.get(verdict) or term_labels.VERDICTS[verdict])

    def may_mean(self, word: str, verdict: str) -> bool:
        """A later release may reword a verdict, but never with another verdict's word."""
        return bool(squeezed(word)) and verdict in self._meanings.get(squeezed(word), {verdict})

    def names_a_verdict(self, text: str) -> bool:
        return any(word in squeezed(text) for word in self._meanings)
