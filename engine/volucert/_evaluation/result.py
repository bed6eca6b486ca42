"""The frozen result of one record under one standard: its public face, and all that is behind it."""

from dataclasses import dataclass, field
from typing import Any

from .._ground.messages import english
from .._record import Record
from .._standard import Standard
from .result_contents import ResultContents
from .result_json import as_dict, as_json
from .result_types import (
    Verdict,
)


@dataclass(frozen=True)
class Result:
    """`verdict`, `record` and `standard` are at hand; `to_dict()` has every figure, as docs/result.md describes."""

    verdict: Verdict
    record: Record = field(repr=False)
    standard: Standard = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Every figure, unrounded and as printed, with texts in English."""
        return as_dict(evaluation_of(self), english)

    def to_json(self) -> str:
        """`to_dict()` as JSON, as `volucert evaluate --json` prints it."""
        return as_json(self.to_dict())


@dataclass(frozen=True, repr=False)
class Evaluation(Result, ResultContents):
    """A result as the package's own parts read it. Its further fields are not public."""


def evaluation_of(result: Result) -> Evaluation:
    if not isinstance(result, Evaluation):
        raise TypeError("a Result comes from volucert.evaluate")
    return result
