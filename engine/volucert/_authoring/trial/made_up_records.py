"""Search for a record that passes under a standard, and spoil it so that it fails."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ..._evaluation import WORST_FIRST, Evaluation, evaluate
from ..._ground.errors import InputError, Problem, gathered
from ..._record import parse_record
from ..._standard import Standard
from ..._standard.names import names_read
from . import guesses
from .sketch import Sketch, record_data

_MOST_INSTRUMENTS = 150
_ROUNDS = 3
_NO_RESULT = (9, 0, 0)
_FLAWLESS = (0, 0, 0)


@dataclass(frozen=True)
class MadeUpRecord:
    """`name` says what it was made to show; its result says what became of it."""

    name: str
    data: dict[str, Any]
    result: Evaluation


@dataclass(frozen=True)
class _Attempt:
    sketch: Sketch
    outcome: Evaluation | InputError

    @property
    def flaws(self) -> tuple[int, int, int]:
        """Fewer is better: no limit or no pass, then checks that are not met, then a lower verdict."""
        if isinstance(self.outcome, InputError):
            return _NO_RESULT
        verdict = self.outcome.verdict
        open_checks = {(check.id, check.status) for check in self.outcome.checks if check.status != "met"}
        rank = 0 if verdict == "not_assessed" else WORST_FIRST.index("pass") - WORST_FIRST.index(verdict)
        weight = sum(2 if status == "unknown" else 1 for _, status in open_checks)
        return int(verdict == "not_assessed"), weight, rank


def made_up_records(standard: Standard) -> list[MadeUpRecord]:
    """One that passes, one that fails by its readings, and one that fails an inspection, as far as the standard allows."""
    best = _improved(standard, _first_instrument(standard))
    if isinstance(best.outcome, InputError):
        remedy = "no record could be made up; give each input a `typical` value, or add a worked example. The last try gave:"
        raise gathered([Problem(remedy, file=standard.id), *best.outcome.problems])
    passing = MadeUpRecord("passing", record_data(standard, best.sketch), best.outcome)
    return [
        passing,
        *itertools.islice(_failing(standard, best.sketch, best.outcome), 1),
        *_failing_inspection(passing),
    ]


def _attempt(standard: Standard, sketch: Sketch) -> _Attempt:
    try:
        return _Attempt(sketch, evaluate(parse_record(record_data(standard, sketch)), standard))
    except InputError as error:
        return _Attempt(sketch, error)


def _first_instrument(standard: Standard) -> _Attempt:
    """The first that has a limit."""
    values = _starting_values(standard)
    attempts = []
    for instrument in itertools.islice(guesses.instruments(standard), _MOST_INSTRUMENTS):
        attempts.append(_attempt(standard, Sketch(instrument, values)))
        if attempts[-1].flaws[0] == 0:
            break
    return min(attempts, key=lambda attempt: attempt.flaws)


def _starting_values(standard: Standard) -> dict[str, float]:
    inputs = {**standard.conditions, **standard.observations}
    examples, values = guesses.example_values(standard), {}
    for position, (name, declared) in enumerate(inputs.items()):
        if declared.typical is not None:
            values[name] = declared.typical
        elif declared.required and name in examples:
            values[name] = float(examples[name])
        elif declared.required or name in standard.observations:
            options = guesses.numbers(standard, name, declared)
            values[name] = options[
                position % len(options)
            ]  # not all alike, since a model may divide by a difference
    return values


def _improved(standard: Standard, best: _Attempt) -> _Attempt:
    """Change one input at a time, and keep each change that helps."""
    for _ in range(_ROUNDS):
        before = best
        for name in _inputs(standard, best.sketch):
            for sketch in _variations(standard, best.sketch, name):
                if best.flaws == _FLAWLESS:
                    return best
                best = min(best, _attempt(standard, sketch), key=lambda attempt: attempt.flaws)
        if best is before:
            break
    return best


def _inputs(standard: Standard, sketch: Sketch) -> list[str]:
    read = {name.partition(".")[0] for name in names_read(standard)}
    attributes = [name for name in standard.attributes_of[sketch.instrument["kind"]] if name != "channels"]
    return [name for name in (*standard.conditions, *standard.observations, *attributes) if name in read]


def _variations(standard: Standard, sketch: Sketch, name: str) -> Iterator[Sketch]:
    attribute = standard.attributes_of[sketch.instrument["kind"]].get(name)
    if attribute:
        for value in guesses.attribute_values(standard, name, attribute):
            yield replace(sketch, instrument={**sketch.instrument, name: value})
        return
    declared = standard.conditions.get(name) or standard.observations[name]
    for number in guesses.numbers(standard, name, declared):
        yield replace(sketch, values={**sketch.values, name: number})
        # Water and air must often agree, so inputs of one unit move together too.
        alike = [
            other for other in sketch.values if standard.unit_of(other) == declared.unit and other != name
        ]
        if alike and declared.unit:
            yield replace(sketch, values={**sketch.values, **dict.fromkeys([name, *alike], number)})


def _failing(standard: Standard, sketch: Sketch, passing: Evaluation) -> Iterator[MadeUpRecord]:
    """Too little by twice the widest limit; or with three times the scatter that is allowed."""

    def widest(kind: str) -> float:
        return max((series.limits[kind] or 0.0) / abs(series.mean) for series in passing.series)

    spoilt = [
        replace(sketch, offset=-min(2 * widest("systematic"), 0.9)),
        replace(sketch, scatter=min(3 * widest("random"), 0.9)),
        replace(sketch, offset=-0.5),
    ]
    for attempt in (_attempt(standard, one) for one in spoilt):
        if isinstance(attempt.outcome, Evaluation) and attempt.outcome.verdict == "fail":
            yield MadeUpRecord("failing", record_data(standard, attempt.sketch), attempt.outcome)


def _failing_inspection(passing: MadeUpRecord) -> Iterator[MadeUpRecord]:
    inspections = passing.data["inspections"]
    if inspections:
        data = {
            key: value
            for key, value in passing.data.items()
            if key not in ("series", "conditions", "uncertainty")
        }
        data["inspections"] = {**inspections, next(iter(inspections)): "fail"}
        yield MadeUpRecord("failing-inspection", data, evaluate(parse_record(data), passing.result.standard))
