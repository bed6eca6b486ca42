"""Run the worked examples that a standard's file holds."""

from dataclasses import dataclass
from typing import Any

from .._errors import InputError
from .._evaluation import evaluate
from .._record import parse_record
from .._standard import Standard
from .._standard.sections import Example, Expectation


@dataclass(frozen=True)
class Trial:
    """One expected figure beside ours. `fault` is empty where they agree."""

    place: str
    example: Example
    expected: Expectation | None
    ours: object
    fault: str


def run_examples(standard: Standard) -> list[Trial]:
    trials = []
    for number, example in enumerate(standard.examples, 1):
        place = f"examples[{number}]"
        try:
            result = evaluate(parse_record(example.record | {"standard": standard.id}), standard).to_dict()
        except InputError as error:
            trials += [
                Trial(
                    problem.field if problem.file else f"{place}.record.{problem.field}",
                    example,
                    None,
                    None,
                    str(problem.message),
                )
                for problem in error.problems
            ]
            continue
        for expected in example.expect:
            try:
                ours = _at(result, expected.path)
            except (KeyError, IndexError, ValueError, TypeError):
                trials.append(
                    Trial(
                        f"{place}.expect",
                        example,
                        expected,
                        None,
                        f"the result has no {expected.path}; see `volucert evaluate --json` for its keys",
                    )
                )
                continue
            close = (
                isinstance(ours, int | float)
                and isinstance(expected.value, float)
                and abs(ours - expected.value) <= expected.tolerance + 1e-12 * abs(ours)
            )
            fault = (
                ""
                if close or ours == expected.value
                else f"{expected.path} is {ours!r}, not {expected.value!r}"
                + (f" ± {expected.tolerance}" if expected.tolerance else "")
            )
            trials.append(Trial(f"{place}.expect", example, expected, ours, fault))
    return trials


def _at(data: Any, path: str) -> Any:
    for key in path.split("."):
        if isinstance(data, list):
            data = data[int(key)] if key.isdigit() else {item["id"]: item for item in reversed(data)}[key]
        else:
            data = data[key]
    return data
