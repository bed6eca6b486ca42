"""The fields that settle what an uploaded weighing file leaves open."""

import re
from collections.abc import Mapping
from typing import Any

from .._authoring.form import Field
from .._evaluation import words
from .._messages import say
from .._record.weighings.options import ACROSS, pairs, row_numbers
from .job_form import MODE_TITLES

# The reader's messages name the command line's flags, so each field shows the one that it stands for.
UPLOAD_FIELDS = [
    Field("upload.unit", say("Unit of the readings"), flag="--unit"),
    Field("upload.setting", say("Setting"), flag="--setting"),
    Field("upload.sheet", say("Sheet"), flag="--sheet"),
    Field("upload.columns", say("Columns"), flag="--column B=ignore; …"),
    Field(
        "upload.across",
        say("Several columns are"),
        "choice",
        flag="--across",
        choices=dict(zip(ACROSS, (say("channels"), say("tips"), say("settings")), strict=True)),
    ),
    Field(
        "upload.decimal",
        say("Decimal sign"),
        "choice",
        flag="--decimal",
        choices={"comma": say("comma"), "point": say("point")},
    ),
    Field("upload.skip_rows", say("Rows to leave out"), flag="--skip-rows"),
    Field("upload.encoding", say("Encoding"), flag="--encoding"),
    Field(
        "upload.mode",
        say("How they are taken"),
        "choice",
        flag="--mode",
        choices={mode: title for mode, title in MODE_TITLES.items() if mode != "net"},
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
