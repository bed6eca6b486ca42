"""What a verification found."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from itertools import islice
from typing import Any

from ..._ground.messages import Message, english

_MOST_FAULTS_OF_A_KIND = 5


# None is "not established".
Answer = bool | None


@dataclass
class Answers:
    """The three questions: is it what the lab issued, do its pages agree with what it embeds, and does today's engine?"""

    issued_by_lab: Answer = None
    pages_agree: Answer = None
    engine_agrees: Answer = None


@dataclass
class Verification:
    """`ok` is true if nothing was found wrong. `to_dict()` says what was and was not established."""

    number: str = ""
    _established: list[Message] = field(default_factory=list)
    _not_established: list[Message] = field(default_factory=list)
    _problems: list[Message] = field(default_factory=list)
    _corrections: list[Message] = field(default_factory=list)
    _answers: Answers = field(default_factory=Answers)

    @property
    def ok(self) -> bool:
        return not self._problems

    def to_dict(self) -> dict[str, Any]:
        """As the command's `--json` prints it, with texts in English."""
        return self.in_words(english)

    def in_words(self, translate: Callable[[object], str]) -> dict[str, Any]:
        """`to_dict()`, with each text passed through `translate`."""
        return {
            "ok": self.ok,
            "number": self.number or None,
            **asdict(self._answers),
            "established": [translate(one) for one in self._established],
            "not_established": [translate(one) for one in self._not_established],
            "problems": [translate(one) for one in self._problems],
            "corrections": [translate(one) for one in self._corrections],
        }


@dataclass
class Evidence:
    """Collects what each check shows. `corrections` say where today's rules give another result."""

    number: str = ""
    established: list[Message] = field(default_factory=list)
    not_established: list[Message] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)
    corrections: list[Message] = field(default_factory=list)
    answers: Answers = field(default_factory=Answers)

    def weigh(self, faults: Iterable[Message], otherwise: Message) -> bool:
        """Whether there are no faults."""
        found = list(islice(faults, _MOST_FAULTS_OF_A_KIND))
        self.problems += found
        if not found:
            self.established.append(otherwise)
        return not found

    def answer_origin(self, is_the_labs: bool) -> None:
        """The register and a signature may both speak to it, and one no is enough."""
        self.answers.issued_by_lab = is_the_labs and self.answers.issued_by_lab is not False

    def verification(self) -> Verification:
        return Verification(
            self.number, self.established, self.not_established, self.problems, self.corrections, self.answers
        )
