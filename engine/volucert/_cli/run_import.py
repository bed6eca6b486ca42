"""What `volucert import` does."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._api.tables import evaluate_draft, in_flags
from .._errors import InputError
from .._evaluation import words
from .._files import already_exists, holds, safe_name, write_file
from .._messages import say
from .._record import record_toml
from .console import line, remark, use_language
from .table_flags import read_table


def run_import(table: Path, flags: Mapping[str, Any]) -> None:
    """Nothing is written unless every record can be."""
    use_language(flags["lang"])
    with in_flags():
        drafts, account = read_table(table, flags, several=True)
        try:
            results = [
                evaluate_draft(draft, str(table), Path(), flags["standards_dirs"] or ()) for draft in drafts
            ]
        except InputError:
            for said in account:
                remark(said)
            raise
    if flags["output"] and (len(drafts) > 1 or flags["out_dir"]):
        raise InputError(
            say(
                "this names one file, but the table holds {count} instrument(s); use --out-dir alone, or --serial",
                count=len(drafts),
            ),
            "-o",
        )
    files: dict[Path, bytes] = {}
    for draft, result in zip(drafts, results, strict=True):
        name = safe_name(
            table.stem if len(drafts) == 1 else f"{table.stem}-{result.record.instrument.serial}"
        )
        target = flags["output"] or (flags["out_dir"] or Path()) / f"{name}.toml"
        if flags["lab"]:
            draft.data["lab"] = Path(
                os.path.relpath(flags["lab"].absolute(), target.absolute().parent)
            ).as_posix()
        content = record_toml(draft.data).encode()
        if any(str(other).casefold() == str(target).casefold() for other in files):
            raise InputError(
                say(
                    "two serial numbers give this one file name; import them one at a time, with --serial and -o"
                ),
                file=target,
            )
        if target.exists() and not flags["force"] and not holds(target, content):
            raise already_exists(target)
        files[target] = content
    for target, content in files.items():
        write_file(target, content, overwrite=flags["force"])
    for said in account:
        line(said)
    for target, result in zip(files, results, strict=True):
        line(
            say(
                "Wrote {file}: {series} series, {readings} readings; {verdict}",
                file=str(target),
                series=len(result.series),
                readings=sum(one.n for one in result.series),
                verdict=words.VERDICTS[result.verdict],
            ),
            style="bold",
        )
