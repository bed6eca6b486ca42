"""What `volucert evaluate` does with one record, a table, or many records."""

import contextlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..._api import Evaluation, Outcome, evaluate, evaluate_many, load_record
from ..._api.evaluating.side_by_side import as_dict, as_json
from ..._api.evaluating.weighing_files import evaluate_table, in_flags
from ..._ground.errors import InputError, describe
from ..._ground.files import read_text, write_file
from ..._ground.messages import say
from ..._presentation.spreadsheet import as_csv, as_xlsx, series_rows
from ..._presentation.terminal.summary import qualification_blocks
from ..._presentation.wording import VERDICT_WORDS
from ..batch.batch_run import find_records, run_batch
from ..terminal.console import STYLES, line, remark, t, use_language
from ..terminal.show_blocks import show_blocks
from .show_result import show_result
from .table_flags import TABLE_ONLY, read_as_flagged

_ACCEPTED = ("pass", "not_assessed")


def run_evaluate(files: list[Path], flags: Mapping[str, Any]) -> int:
    """The exit status."""
    with contextlib.suppress(InputError):  # it may be a language that only the record's lab has
        use_language(flags["lang"])
    paths, batch = find_records(files)
    options = {
        "standard": flags["standard"],
        "standards_dirs": flags["standards_dirs"] or (),
        "monte_carlo": flags["monte_carlo"],
        "trials": flags["trials"],
        "seed": flags["seed"],
    }
    if tables := [path for path in paths if not _is_record(path)]:
        if batch:
            raise InputError(
                say(
                    "give only one table at a time; or first turn the tables into records with volucert import"
                ),
                file=tables[0],
            )
        result = _evaluate_table(paths[0], flags)
    elif stray := [name for name in TABLE_ONLY if flags[name] is not None]:
        raise InputError(
            say("this flag describes a table; for a record, put the value in the record"),
            f"--{stray[0].replace('_', '-')}",
            paths[0],
        )
    elif batch:
        return _evaluate_batch(paths, flags, options)
    else:
        result = evaluate(load_record(paths[0]), **options)
    use_language(flags["lang"], result.record.lab.locales_dir)
    _export(list(series_rows(result)), flags)
    for said in result.record.remarks:
        remark(said)
    if flags["json"]:
        print(as_json(as_dict(result, t)))
    else:
        show_result(result, explain=flags["explain"])
    return int(result.verdict not in _ACCEPTED)


def _is_record(path: Path) -> bool:
    if path.suffix.lower() == ".toml":
        return True
    # Notepad adds .txt to a name unasked.
    try:
        return re.search(r"^ *standard *= *[\"']", read_text(path).text[:20_000], re.MULTILINE) is not None
    except InputError:
        return False


def _evaluate_table(path: Path, flags: Mapping[str, Any]) -> Evaluation:
    with in_flags():
        table = read_as_flagged(path, flags, several=False)
        for said in table.account:
            remark(said)
        (result,) = evaluate_table(
            table,
            standards_dirs=flags["standards_dirs"] or (),
            monte_carlo=flags["monte_carlo"],
            trials=flags["trials"],
            seed=flags["seed"],
        )
        return result


def _evaluate_batch(paths: list[Path], flags: Mapping[str, Any], options: dict[str, Any]) -> int:
    rows: list[tuple[Any, ...]] = []
    entries: list[str] = []

    def each(outcome: Outcome) -> None:
        result = outcome.result
        if result:
            use_language(flags["lang"], result.record.lab.locales_dir)
            rows.extend(series_rows(result))
        if flags["json"]:
            entries.append(_as_entry(outcome))
        elif result:
            _show_briefly(outcome.path, result, explain=flags["explain"])

    # Judging takes milliseconds, so a few records are done sooner without starting processes.
    jobs = flags["jobs"] or (1 if len(paths) < 50 and not flags["monte_carlo"] else None)
    tally = run_batch(
        len(paths),
        jobs,
        lambda pool: evaluate_many(paths, executor=pool, **options),
        each,
        quiet=flags["json"],
    )
    if flags["json"]:
        print("[\n" + ",\n".join(entries) + "\n]")
    _export(rows, flags)
    return 2 if tally["error"] else int(any(verdict not in _ACCEPTED for verdict in tally))


def _as_entry(outcome: Outcome) -> str:
    entry: dict[str, Any] = {"record": str(outcome.path)}
    if outcome.result:
        return as_json(entry | as_dict(outcome.result, t))
    return as_json(entry | {"error": outcome.error and describe(outcome.error, t)})


def _show_briefly(path: Path, result: Evaluation, *, explain: bool) -> None:
    if explain:
        line(f"\n{path}", style="bold")
        show_result(result, explain=True)
        return
    verdict = say("{label}: {value}", label=str(path), value=VERDICT_WORDS[result.verdict])
    line(verdict, style=STYLES.get(result.verdict, "bold yellow"))
    for reason in () if result.verdict in _ACCEPTED else result.reasons:
        line(reason, indent=2)
    show_blocks(qualification_blocks(result))


def _export(rows: list[tuple[Any, ...]], flags: Mapping[str, Any]) -> None:
    for name, convert in (("csv", as_csv), ("xlsx", as_xlsx)):
        if flags[name]:
            write_file(flags[name], convert(rows), overwrite=flags["force"])
