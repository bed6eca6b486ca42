"""Run the worked examples that a standard's file holds."""

from dataclasses import dataclass
from typing import Any

from .._evaluation import evaluate
from .._ground.errors import InputError, Problem
from .._record import parse_record
from .._standard import Standard
from .._standard.sections import Example, Expectation


@dataclass(frozen=True)
class ExampleFigure:
    """One expected figure beside ours. `fault` is empty where they agree."""

    place: str
    example: Example
    expected: Expectation | None = None
    ours: object = None
    fault: str = ""


def run_examples(standard: Standard) -> list[ExampleFigure]:
    figures = []
    for number, example in enumerate(standard.examples, 1):
        figures += _run(standard, f"examples[{number}]", example)
    return figures


def _run(standard: Standard, place: str, example: Example) -> list[ExampleFigure]:
    try:
        result = evaluate(parse_record(example.record | {"standard": standard.id}), standard).to_dict()
    except InputError as error:
        return [_refusal(place, example, problem) for problem in error.problems]
    return [_compared(f"{place}.expect", example, expected, result) for expected in example.expect]


def _refusal(place: str, example: Example, problem: Problem) -> ExampleFigure:
    """A problem with a file of its own lies in the standard's entries, not in the example's record."""
    field = problem.field if problem.file else f"{place}.record.{problem.field}"
    return ExampleFigure(field, example, fault=str(problem.message))


def _compared(place: str, example: Example, expected: Expectation, result: dict[str, Any]) -> ExampleFigure:
    try:
        ours = _at(result, expected.path)
    except (KeyError, IndexError, ValueError, TypeError):
        fault = f"the result has no {expected.path}; see `volucert evaluate --json` for its keys"
        return ExampleFigure(place, example, expected, fault=fault)
    if _agrees(ours, expected):
        return ExampleFigure(place, example, expected, ours)
    fault = f"{expected.path} is {ours!r}, not {expected.value!r}"
    if expected.tolerance:
        fault += f" ± {expected.tolerance}"
    return ExampleFigure(place, example, expected, ours, fault)


def _agrees(ours: object, expected: Expectation) -> bool:
    if isinstance(ours, int | float) and isinstance(expected.value, float):
        return abs(ours - expected.value) <= expected.tolerance + 1e-12 * abs(ours)
    return ours == expected.value


def _at(data: Any, path: str) -> Any:
    for key in path.split("."):
        if isinstance(data, list):
            data = data[int(key)] if key.isdigit() else {item["id"]: item for item in reversed(data)}[key]
        else:
            data = data[key]
    return data
