"""The fields that settle what an uploaded weighing file leaves open."""

import re
from collections.abc import Mapping
from typing import Any

from .._authoring.form import Field
from .._evaluation import words
from .._messages import Message, say
from .._record.weighings.options import ACROSS, pairs, row_numbers


def _flagged(title: Message, flag: str) -> Message:
    """The reader's messages name the command line's flags, so each field shows the one it stands for."""
    return say("{title} ({details})", title=title, details=flag)


UPLOAD_FIELDS = [
    Field("upload.unit", _flagged(say("Unit of the readings"), "--unit")),
    Field("upload.setting", _flagged(say("Setting"), "--setting")),
    Field("upload.sheet", _flagged(say("Sheet"), "--sheet")),
    Field("upload.columns", _flagged(say("Columns"), "--column B=reading; D=ignore")),
    Field(
        "upload.across",
        _flagged(say("Several columns are"), "--across"),
        "choice",
        choices=dict(zip(ACROSS, (say("channels"), say("tips"), say("settings")), strict=True)),
    ),
    Field(
        "upload.decimal",
        _flagged(say("Decimal sign"), "--decimal"),
        "choice",
        choices={"comma": say("comma"), "point": say("point")},
    ),
    Field("upload.skip_rows", _flagged(say("Rows to leave out"), "--skip-rows")),
    Field("upload.encoding", _flagged(say("Encoding"), "--encoding")),
    Field(
        "upload.mode",
        _flagged(say("How they are taken"), "--mode"),
        "choice",
        choices={
            "cumulative": say("Running, as water is added"),
            "withdrawal": say("Running, as water is drawn"),
        },
    ),
    Field("upload.stage", say("Stage"), "choice", choices=words.STAGES),
]
# Left in place, these would drop rows or columns of the next file too.
FOR_ONE_FILE = ("upload.columns", "upload.skip_rows")


def table_options(fields: Mapping[str, str]) -> dict[str, Any]:
    typed = {one.key.removeprefix("upload."): fields[one.key] for one in UPLOAD_FIELDS if fields.get(one.key)}
    # A comma parts two columns only before a name, since a setting may have a decimal comma.
    columns = re.split(r"[;；]|[,，、](?=[^;,=]+=)|--column", typed.get("columns", ""))
    return typed | {
        "columns": pairs([item for text in columns if (item := text.strip(" '\""))], "--column"),
        "skip_rows": row_numbers(typed.get("skip_rows")),
    }
