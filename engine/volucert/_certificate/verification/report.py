"""What a verification found."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from ..._ground.messages import Message, english

_MOST_FAULTS_OF_A_KIND = 5


@dataclass
class Verification:
    """`ok` is true if nothing was found wrong. `to_dict()` says what was and was not established."""

    number: str = ""
    _established: list[Message] = field(default_factory=list)
    _not_established: list[Message] = field(default_factory=list)
    _problems: list[Message] = field(default_factory=list)
    _corrections: list[Message] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self._problems

    def to_dict(self) -> dict[str, Any]:
        return self.in_words(english)

    def in_words(self, translate: Callable[[object], str]) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "number": self.number or None,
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

    def weigh(self, faults: Iterable[Message], otherwise: Message) -> None:
        found = list(islice(faults, _MOST_FAULTS_OF_A_KIND))
        self.problems += found
        if not found:
            self.established.append(otherwise)

    def verification(self) -> Verification:
        return Verification(
            self.number, self.established, self.not_established, self.problems, self.corrections
        )
