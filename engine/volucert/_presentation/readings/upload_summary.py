"""What an uploaded weighing file gives, or what it asks, in words that name no flag."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..._evaluation import term_labels
from ..._ground.errors import InputError
from ..._ground.messages import Message, say
from ..._weighings import account_lines
from ..._weighings.alternatives import flag_values
from ..._weighings.questions import Question
from ..._weighings.read import WeighingFile
from .upload_grid import COLUMN_CHOICES, ROW_CHOICES, Position


@dataclass(frozen=True)
class FileOption:
    """With no `choices`, it is typed."""

    name: str
    label: Message
    choices: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Offered:
    """An answer that was tried, and the series that it gives."""

    answer: list[Message]
    series: list[Message]


@dataclass(frozen=True)
class Asked:
    place: str
    finding: Message | str
    advice: Message | str = ""
    option: str = ""
    cell: Position = (None, None)
    alternatives: list[Offered] = field(default_factory=list)


_OPTIONS = (
    FileOption("unit", say("Unit of the readings")),
    FileOption("setting", say("Setting")),
    FileOption("stage", say("Stage"), term_labels.STAGES),
    FileOption("mode", say("How they are taken"), {"cumulative": say("running readings, rising"), "withdrawal": say("running readings, falling")}),
    FileOption("across", say("Several columns are"), {"channels": say("channels"), "tips": say("tips of one series"), "settings": say("settings")}),
    FileOption("repeats", say("Equal weights in a row"), {"keep": say("all count"), "once": say("count once")}),
    FileOption("hidden", say("Hidden cells"), {"read": say("all count"), "skip": say("left out")}),
    FileOption("liquid", say("Liquid"), {"water": say("it was water")}),
    FileOption("decimal", say("Decimal sign"), {"comma": say("comma"), "point": say("point")}),
    FileOption("encoding", say("Encoding")),
)  # fmt: skip


def asked(error: InputError) -> Asked:
    problem = error.problems[0]
    place = "" if problem.field.startswith("-") else problem.field.partition(" (")[0]
    if not isinstance(error, Question):
        return Asked(place, problem.message)
    if error.alternatives:
        advice = say("Choose below how to read the file, or drag over the cells of each series.")
    elif error.option:
        advice = say("Answer it in the marked field, or change a role in the grid.")
    else:
        advice = say("Change the role of the marked column or row, or correct the file and choose it again.")
    offered = [
        Offered([_in_words(name, value) for name, value in flag_values(one.flags)], one.series)
        for one in error.alternatives
    ]
    place = "" if place.startswith("line") else place
    return Asked(place, error.finding, advice, error.option, error.cell, offered)


def _in_words(flag: str, value: str) -> Message:
    if flag == "skip-rows":
        flag, value = "row", f"{value}=ignore"
    if flag in ("column", "row"):
        name, _, meaning = value.partition("=")
        line = say("column {name}", name=name) if flag == "column" else say("row {name}", name=name)
        choices = COLUMN_CHOICES | ROW_CHOICES
        return say("{label}: {value}", label=line, value=choices.get(meaning, meaning))
    option = next((one for one in _OPTIONS if one.name == flag), FileOption(flag, say("Sheet")))
    return say("{label}: {value}", label=option.label, value=option.choices.get(value, value))


def file_options(file: WeighingFile | None, error: InputError | None, serial: str) -> list[FileOption]:
    options = list(_OPTIONS)
    sheets = [sheet.name for sheet in file.sheets if sheet.rows] if file else []
    if len(sheets) > 1:
        options.insert(0, FileOption("sheet", say("Sheet"), {name: name for name in sheets}))
    serials = file.serials if file else []
    if len(serials) > 1 or serial or (isinstance(error, Question) and error.option == "serial"):
        options.insert(0, FileOption("serial", say("Serial no."), {name: name for name in serials}))
    return options


def series_found(data: Mapping[str, Any]) -> list[Message]:
    return [_series_line(series) for series in data["series"][:100]]


def _series_line(series: Mapping[str, Any]) -> Message:
    point: list[object] = [str(series["setting"]) if "setting" in series else say("nominal volume")]
    if "channel" in series:
        point.append(say("channel {number}", number=series["channel"]))
    if "stage" in series:
        point.append(term_labels.STAGES[series["stage"]])
    count = len(series.get("after") or series["readings"])
    if "readings" in series and "mode" in series:
        count -= 1
    weighed = say("{count} deliveries, in {unit}", count=count, unit=series["unit"])
    return say("{label}: {value}", label=point, value=weighed)


def account_notes(file: WeighingFile) -> list[Message]:
    """Those parts of the account that the grid does not show."""
    notes = [
        account.model_copy(update={"sheet": "", "columns": [], "set_aside": []})
        for account in file.accounts()
    ]
    return [line for account in notes for line in account_lines(account)]
