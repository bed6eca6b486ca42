"""Try the answers to a question on the file itself, so that only flags that work are suggested."""

import shlex
from collections.abc import Callable, Iterable, Sequence

from .._ground.errors import InputError
from .._ground.messages import Message, say
from .._ground.validation import validated
from . import thresholds
from .accounting import runs_of
from .questions import Alternative, Question, flag
from .readings.outcome import ReadSeries
from .table_options import TableOptions, row_numbers

# Reads the file with these options. Raises InputError.
Reader = Callable[[TableOptions], list[ReadSeries]]
_LISTS = {"column": "columns", "row": "rows"}


def flag_values(flags: Iterable[str]) -> list[tuple[str, str]]:
    words = shlex.split(" ".join(flags).replace("\\", "\\\\"))
    return [(name.removeprefix("--"), value) for name, value in zip(words[::2], words[1::2], strict=True)]


def with_flags(options: TableOptions, flags: Iterable[str]) -> TableOptions:
    given = options.model_dump(exclude_unset=True)
    for name, value in flag_values(flags):
        if name in _LISTS:
            key, _, meaning = value.partition("=")
            given[_LISTS[name]] = {**given.get(_LISTS[name], {}), key: meaning}
        elif name == "skip-rows":
            given["skip_rows"] = [*given.get("skip_rows", ()), *row_numbers(value)]
        else:
            given[name] = value
    return validated(TableOptions, given)


class Trials:
    """Where an answer leads to a further question, that is answered too, so the user is asked once."""

    def __init__(self, read: Reader, options: TableOptions, rows: int) -> None:
        self._read, self._options = read, options
        self._left = max(
            thresholds.LEAST_TRIALS, min(thresholds.MOST_TRIALS, thresholds.ROWS_TRIED // max(rows, 1))
        )

    def alternatives(self, question: Question) -> list[Alternative]:
        found: dict[str, Alternative] = {}
        far_off: dict[str, Alternative] = {}
        waiting: list[tuple[str, ...]] = [(answer,) for answer in question.flags]
        settled: set[str] = set()
        while waiting and self._left and len(found) < thresholds.MOST_ALTERNATIVES:
            flags = waiting.pop(0)
            outcome = self._tried(flags) if settled.isdisjoint(flags) else None
            if isinstance(outcome, Question):
                waiting += [(*flags, further) for further in outcome.flags if _is_new(further, flags)]
            elif outcome and all(series.is_of_a_possible_size for series in outcome):
                settled.add(flags[0])
                reading = repr([(series.readings, series.label) for series in outcome])
                if unset := [series for series in outcome if series.lacks_a_setting]:
                    flags = (*flags, flag("setting", f"{unset[0].volume:g} uL"))
                kept = far_off if unset else found
                kept.setdefault(reading, Alternative(self._joined(flags), _lines(outcome)))
        return list((found or far_off).values())[: thresholds.MOST_ALTERNATIVES]

    def _tried(self, flags: Sequence[str]) -> list[ReadSeries] | Question | None:
        self._left -= 1
        try:
            return self._read(with_flags(self._options, flags))
        except Question as question:
            return question
        except (InputError, ValueError):  # a name with quotation marks makes no flag
            return None

    def _joined(self, flags: Sequence[str]) -> tuple[str, ...]:
        """The command takes --skip-rows once, so it has the rows that were given before too."""
        others = [one for one in flags if not one.startswith("--skip-rows")]
        if len(others) == len(flags):
            return tuple(flags)
        skipped = runs_of(sorted(set(with_flags(self._options, flags).skip_rows)))
        return *others, f"--skip-rows {','.join(skipped).replace('–', '-')}"


def _is_new(answer: str, given: Sequence[str]) -> bool:
    """An answer that takes back an earlier one would hide the question."""

    def subject(flag: str) -> str:
        return (
            flag
            if flag.startswith("--skip-rows")
            else flag.partition("=" if "=" in flag else " ")[0].replace('"', "")
        )

    return subject(answer) not in map(subject, given)


def _lines(outcome: Sequence[ReadSeries]) -> list[Message]:
    lines = [series.line for series in outcome[: thresholds.MOST_NAMED]]
    if len(outcome) > len(lines):
        lines.append(say("… and {count} more", count=len(outcome) - len(lines)))
    return lines
