"""What `volucert import` does."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..._api import InputError
from ..._api.evaluating.weighing_files import evaluate_table, import_table, in_flags
from ..._ground.messages import say
from ..._presentation.wording import VERDICT_WORDS
from ..terminal.console import line, remark, use_language
from .table_flags import read_as_flagged


def run_import(path: Path, flags: Mapping[str, Any]) -> None:
    use_language(flags["lang"])
    with in_flags():
        table = read_as_flagged(path, flags, several=True)
        try:
            results = evaluate_table(table, standards_dirs=flags["standards_dirs"] or ())
        except InputError:
            for said in table.account:
                remark(said)
            raise
    records, remarks = import_table(
        table,
        results,
        output=flags["output"],
        out_dir=flags["out_dir"],
        save_profile=flags["save_profile"],
        overwrite=flags["force"],
    )
    for said in (*table.account, *remarks):
        line(said)
    for target, result in zip(records, results, strict=True):
        line(
            say(
                "Wrote {file}: {series} series, {readings} readings; {verdict}",
                file=str(target),
                series=len(result.series),
                readings=sum(one.n for one in result.series),
                verdict=VERDICT_WORDS[result.verdict],
            ),
            style="bold",
        )
    if flags["save_profile"]:
        line(say("Saved the profile {file}.", file=str(flags["save_profile"])), style="bold")
