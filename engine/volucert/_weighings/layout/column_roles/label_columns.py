"""Give roles to columns of words and counters, by what they hold."""

import re
from collections.abc import Callable

from ...._ground.messages import say
from ...._ground.quantities import Quantity, known_unit
from ... import thresholds
from ...cells.grid import counts_up, is_error, is_numeric, text_of
from ...roles import CONDITIONS
from ...sizes import is_mass, is_plainly_round, is_volume
from ...vocabulary import is_answer, is_water, mentions, names_in, non_delivery, other_liquid, stage_in
from ..heading.headings import heading
from ..sheet_table import SheetTable
from .sample import Sample

_OPEN = ("", "repeat", "vessel", "index", "label", "note", "volume", "stable", "liquid")
INTERVAL = re.compile(r"(\d{1,6}(?:[.,]\d{1,6})?) ?[-–~〜] ?(\d{1,6}(?:[.,]\d{1,6})?)", re.ASCII)
_CLOCK = re.compile(r".{0,24}\d:\d\d.{0,16}")


def _is_a_figure(text: str) -> bool:
    return re.match(r"[-+]?[.,]?\d", text) is not None and not re.match(r"\d+(?:[-/.]\d+[-/.]|:)\d", text)


# A heading with one of these words has its role only if some cell is of this sort.
_HOLDS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys((*CONDITIONS, "evaporation", "before", "after"), _is_a_figure),
    **dict.fromkeys(("setting", "nominal"), lambda text: _is_a_figure(text) or heading(text).sure_sizes),
    "channel": lambda text: re.fullmatch(r"\D*\d{1,4}(?:[.,]0+)?\D*", text),
    "unit": known_unit,
}


def settle_labels(table: SheetTable, sample: Sample) -> None:
    for column in table.undecided(*_HOLDS):
        texts = [text_of(row.at(column)) for row in sample.all_rows if row.at(column) != ""]
        has_unit = bool(table.columns[column].unit)
        if (
            texts
            and not has_unit
            and not any(_HOLDS[table.role_of(column)](text) or is_error(text) for text in texts)
        ):
            table.assign(column, "")
    for column in table.undecided("", "repeat", "reading", "vessel", "volume"):
        if _is_a_counter(table, sample, column):
            table.assign(column, "index")
    for column in list(table.columns):
        if column not in table.stated and (role := _role_by_content(table, sample, column)):
            table.assign(column, role)
    for column in table.undecided("stable"):
        # The first S of "S, D, 99.7, mg" only names the command.
        is_constant = len({row.at(column) for row in sample.all_rows}) == 1
        if is_constant and len(table.having("stable")) > max(1, len(table.having("reading"))):
            table.assign(column, "label")
    for column in table.undecided("", "repeat"):
        _refuse_unexplained_verdicts(table, sample, column)


def _is_a_counter(table: SheetTable, sample: Sample, column: int) -> bool:
    one = table.columns[column]
    if one.unit or one.setting or len(table.columns) == 1 or _names_the_instrument(sample, one.text):
        return False
    numbers = [cell for cell in sample.cells(column)[: thresholds.SAMPLE] if is_numeric(cell)]
    return counts_up(numbers) and (one.role != "volume" or len(set(numbers)) == len(numbers) > 10)


def _names_the_instrument(sample: Sample, text: str) -> bool:
    kind = sample.hints.kind.rpartition("_")[2]
    return kind in names_in("instruments") and mentions(text, kind, "instruments")


def _role_by_content(table: SheetTable, sample: Sample, column: int) -> str:
    one = table.columns[column]
    texts = {text_of(row.at(column)) for row in sample.all_rows} - {""}
    if not texts or one.role == "observation" or any(map(is_error, texts)):
        return ""
    if marks := _marks_of_stability(one.text, texts):
        return marks
    if one.role not in _OPEN or (one.unit and one.role != "volume"):
        return ""
    is_measured = one.role == "volume" or sample.is_measured(column)
    if _names_the_instrument(sample, one.text) and not is_measured:
        return "serial"
    if one.role == "volume" and all(map(INTERVAL.fullmatch, texts)):
        return "setting"
    if any(map(is_numeric, texts)):
        return "" if one.role not in ("stable", "liquid") else "repeat"
    return _role_of_words(table, sample, column)


def _marks_of_stability(title: str, texts: set[str]) -> str:
    answers = all(is_answer(text, "yes") or is_answer(text, "no") for text in texts)
    named = non_delivery(title)
    if answers and named and named[0] == "unstable":
        return "unstable"
    if answers and mentions(title, "stable", "roles"):
        return "stable"
    stable = {text for text in texts if is_answer(text, "stable")}
    unstable = {text for text in texts if says_unstable(text)}
    is_known = stable | unstable == texts and (stable or unstable == {"?"})
    return "stable" if is_known and heading(title).role not in ("note", "serial", "exclude") else ""


def says_unstable(text: str) -> bool:
    return is_answer(text, "unstable") or non_delivery(text) == ("unstable", True)


def _role_of_words(table: SheetTable, sample: Sample, column: int) -> str:
    role = table.role_of(column)
    texts = {text_of(cell) for cell in sample.cells(column)}
    if not texts or role in ("stable", "liquid"):
        return ""
    starts_filled = sample.rows[0].at(column) != ""
    if all(
        stage_in(text) and len(text) < thresholds.LONGEST_STAGE and not heading(text).setting
        for text in texts
    ):
        return "stage" if sample.is_dense(column) or (starts_filled and role != "note") else ""
    if role == "note":
        return ""
    if all(map(_CLOCK.fullmatch, texts)):
        return "time"
    if all(is_mass(known_unit(text)) for text in texts) and not table.having("unit"):
        return "unit"
    volumes = [one for one in sample.quantities(column) if one and is_volume(one.unit)]
    if len(volumes) == len(sample.cells(column)) and not _could_be_settings(volumes):
        return "volume"
    if not starts_filled:
        return ""
    names_liquids = all(is_water(text) or other_liquid(text) for text in texts)
    return _key_in(texts, table) or ("liquid" if names_liquids else "")


def _could_be_settings(volumes: list[Quantity]) -> bool:
    """Others may be too, but only the masses can tell."""
    return all(is_plainly_round(float(volume.number)) for volume in volumes)


def _key_in(texts: set[str], table: SheetTable) -> str:
    said = [heading(text) for text in texts]
    if all(one.setting or one.pointed_sizes for one in said):
        return "" if table.having("setting") else "setting"
    if all(one.channel for one in said):
        return "" if table.having("channel") else "channel"
    if all(one.tip for one in said):
        return "tip"
    if all(one.instrument for one in said) and len(texts) > 1 and not table.having("serial"):
        # Flasks that are numbered down the table may only be what a pipette delivers into.
        return "" if any(one.role == "vessel" for one in said) else "serial"
    return ""


def _refuse_unexplained_verdicts(table: SheetTable, sample: Sample, column: int) -> None:
    """Rows marked "no" under an unknown heading may not be meant to count."""
    texts = {text_of(cell) for cell in sample.cells(column) if not is_numeric(cell)}
    yes = {text for text in texts if is_answer(text, "yes")}
    no = {text for text in texts if is_answer(text, "no")}
    is_mixed = bool(yes) or len(sample.cells(column)) < len(sample.rows)
    if no and is_mixed and yes | no == texts and not sample.is_numeric(column):
        finding = say(
            "{column} marks some rows with “{mark}”, so they may not count",
            column=table.name(column),
            mark=min(no),
        )
        raise table.question(finding, column, "stable", "unstable", "ignore")
