"""Make one heading for each column of several rows: groups in merged cells above, units below."""

from dataclasses import replace

from ...._ground.quantities import known_unit
from ...cells.grid import Row, is_numeric, is_text, text_of
from ...sizes import is_mass
from ..labelled_values import is_labelled, record_key
from .heading_rows import is_counted, is_units
from .headings import Heading, heading

_MOST_GROUP_ROWS = 2


def group_rows(above: list[Row], stack: list[Row]) -> list[Row]:
    """Those of the rows directly above a heading that belong to it."""
    groups: list[Row] = []
    for row in reversed(above[-_MOST_GROUP_ROWS:]):
        lower = [*groups, *stack]
        if record_key(row) or not _heads_groups(row, lower):
            break
        groups.insert(0, row)
    return groups


def _heads_groups(row: Row, lower: list[Row]) -> bool:
    texts = _texts(row)
    if len({text for text in texts.values() if _names_series(text)}) > 1:
        return max(texts) <= max(len(other.cells) for other in lower) and len(lower[0].filled()) > 1
    if row.number != lower[0].number - 1 or is_labelled(row) or not all(map(is_text, row.filled())):
        return False
    if list(texts) == [0]:
        return False  # a title
    names = lower[0].filled()
    is_incomplete = any(lower[0].at(column) == "" for column in texts) or is_counted(lower[0])
    says_more = any(heading(text).unit for text in texts.values())
    return len(set(names)) < len(names) or (is_incomplete and says_more)


def _names_series(text: str) -> bool:
    said = heading(text)
    return said.names_series or said.tip or any(size.pointed_at for size in said.sizes)


def _texts(row: Row, *, is_group: bool = True) -> dict[int, str]:
    """Bare numbers take their meaning from the row's first cell: "Setting (µL), 200, 100"."""
    texts = {column: text_of(row.at(column)) for column in row.filled_columns()}
    first, *others = texts
    corner = heading(texts[first])
    if is_group and all(map(is_numeric, row.filled())) and not is_counted(row) and _are_spaced(row):
        return {column: f"@ {text}" for column, text in texts.items()}
    if len(others) < 2 or not is_text(row.at(first)):
        return texts
    if is_group and corner.role == "serial":
        return {column: f"{corner.text} {texts[column]}" for column in others}
    if not all(is_numeric(row.at(column)) for column in others):
        return texts
    if corner.role in ("setting", "volume", "nominal") and not is_counted(row):
        return {column: f"@ {texts[column]} {corner.unit or ''}".strip() for column in others}
    if is_group and corner.role == "channel":
        return {column: f"{corner.text} {texts[column]}" for column in others}
    return texts


def _are_spaced(row: Row) -> bool:
    columns = row.filled_columns()
    return columns[-1] - columns[0] >= len(columns)


def column_headings(stack: list[Row]) -> dict[int, Heading]:
    lowest = stack[-1]
    if is_units(lowest) and len(stack) > 1:
        own = {column: f"({text_of(lowest.at(column)).strip('()[] ')})" for column in lowest.filled_columns()}
        own = {column: text for column, text in own.items() if known_unit(text.strip("()"))}
    else:
        own = _texts(lowest, is_group=False)
    headings = {column: heading(text) for column, text in own.items()}
    for row in reversed(stack[:-1]):
        for column, text in _spread(_texts(row), headings).items():
            headings[column] = _under(heading(text), headings.get(column))
    return dict(sorted(headings.items()))


def _spread(groups: dict[int, str], lower: dict[int, Heading]) -> dict[int, str]:
    """A merged cell reaches over its repeat of the headings below, or else to the next one."""
    spread = dict(groups)
    for block in _repeats(lower):
        inside = [groups[column] for column in block if column in groups]
        if len(inside) == 1:
            spread |= dict.fromkeys(block, inside[0])
    text = ""
    for column in range(max(lower, default=0) + 1):
        if column in spread:
            text = spread[column] if column in lower else ""
        elif column in lower and text:
            spread[column] = text
    return spread


def _repeats(headings: dict[int, Heading]) -> list[list[int]]:
    """The runs of columns that start with the first heading to come more than once."""
    texts = [one.text for one in headings.values()]
    opener = next((text for text in texts if texts.count(text) > 1), None)
    blocks: list[list[int]] = []
    for column, one in sorted(headings.items()):
        if one.text == opener:
            blocks.append([])
        if blocks:
            blocks[-1].append(column)
    return [block[: len(blocks[0])] for block in blocks]


def _under(group: Heading, own: Heading | None) -> Heading:
    if own is None:
        return group
    text = f"{group.text} {own.text}"
    if not _names_series(group.text):
        return heading(text)
    # "Test volume 200 µL" must not make a setting of every column below it.
    is_unnamed = own.role in ("", "repeat") and is_mass(group.unit)
    return replace(
        own,
        text=text,
        role="reading" if is_unnamed else own.role,
        unit=own.unit or (group.unit if is_mass(group.unit) else None),
        sizes=own.sizes if own.setting else group.sizes,
        setting=own.setting or group.setting,
        channel=own.channel or group.channel,
        stage=own.stage or group.stage,
        instrument=own.instrument or group.instrument,
        tip=own.tip or group.tip,
    )
