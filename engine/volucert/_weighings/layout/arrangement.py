"""Settle how several columns of readings belong together."""

from ..._ground.errors import located
from ..._ground.messages import say
from ..._ground.quantities import Quantity, parse_quantity
from .. import thresholds
from ..questions import Question
from ..roles import KEYS
from ..sizes import likely_setting, weighs
from .column_roles.sample import Sample
from .heading.sizes_in_text import likeliest
from .sheet_table import SheetTable, Source


def settle_heading_settings(table: SheetTable, sample: Sample) -> None:
    """A heading may hold the instrument's size beside the setting, or a setting with no unit."""
    sources = table.sources()
    for source in sources:
        first, last = table.columns[source[0]], table.columns[source[-1]]
        if not first.names_series and last.names_series:
            table.amend(
                source[0],
                **{key: getattr(last, key) for key in ("sizes", "setting", "channel", "stage", "instrument")},
            )
        sizes = table.columns[source[0]].sure_sizes
        if (
            table.having("setting")
            and source[0] not in table.stated
            and not _fits_only_its_heading(table, sample, source)
        ):
            table.amend(source[0], setting=None)  # the size is the instrument's
        elif sizes:
            setting = likeliest(
                sizes, _typical(sample, source), sample.unit(source[-1]), sample.hints.nominal
            )
            table.amend(source[0], setting=setting)
    unnamed = [source for source in sources if not table.columns[source[0]].setting]
    if unnamed and not table.having("setting", "setting_to") and not sample.hints.options.across:
        _take_bare_settings(table, sample, unnamed)


def _fits_only_its_heading(table: SheetTable, sample: Sample, source: Source) -> bool:
    """And not the column of settings. The final check then asks about that column."""
    own = table.columns[source[0]].setting
    fits = own is not None and weighs(_typical(sample, source), sample.unit(source[-1]), own)
    others = {table.columns[other[0]].setting for other in table.sources()}
    return fits and len(others) > 1 and len(table.having("setting")) == 1


def _typical(sample: Sample, source: Source) -> float:
    masses = sorted(abs(mass) for mass in sample.deliveries(source)[: thresholds.FIRST_FEW] if mass)
    return masses[len(masses) // 2] if masses else 0.0


def _take_bare_settings(table: SheetTable, sample: Sample, sources: list[Source]) -> None:
    """In "mass 100" and "mass 50" the numbers are settings, if each is about what its column weighs."""
    found: list[Quantity] = []
    for source in sources:
        one = table.columns[source[0]]
        mass, unit = _typical(sample, source), sample.unit(source[-1])
        fitting = [
            size.quantity for size in one.sizes if weighs(mass, unit, size.quantity, thresholds.STEADY)
        ]
        if not fitting or (one.tip and len(one.sizes) == 1):
            return
        found.append(fitting[-1])
    only = table.columns[sources[0][0]]
    if len(sources) == 1 and (
        found[0].number == 1 or only.channel or only.instrument or sample.hints.options.setting
    ):
        return
    for source, setting in zip(sources, found, strict=True):
        table.amend(source[0], setting=setting)


def settle_arrangement(table: SheetTable, sample: Sample) -> None:
    used = [source for source in table.sources() if _is_used(table, source)]
    if not table.sources():
        numeric = [column for column in table.columns if sample.is_numeric(column)]
        raise Question(
            say("no column of readings found"),
            *(table.flag(column, "reading") for column in reversed(numeric)),
        )
    firsts = [source[0] for source in used if not table.columns[source[0]].tip]
    if len({table.columns[column].series for column in firsts}) == len(firsts) or _stand_apart(table):
        return
    across = sample.hints.options.across
    has_pairs = bool(table.having("before"))
    if not across and not has_pairs and _has_a_series_per_row(table, sample):
        table.row_by_row = True
    elif across == "channels":
        _number_channels(table, firsts)
    elif across == "settings" and not has_pairs and table.heading_rows:
        for column in firsts:
            with located(table.address(column)):
                one = table.columns[column]
                table.amend(column, setting=one.setting or parse_quantity(one.text.removeprefix("@")))
    elif across != "tips":
        raise _what_are_they(table, sample, firsts)


def _is_used(table: SheetTable, source: Source) -> bool:
    return any(row.at(column) != "" for row in table.body for column in source)


def _stand_apart(table: SheetTable) -> bool:
    """Tables side by side, each with its own column of settings, channels or stages."""
    count = len(table.sources())
    return any(len(table.having(role)) == count for role in KEYS)


def _has_a_series_per_row(table: SheetTable, sample: Sample) -> bool:
    columns = table.having(*KEYS, "tip")
    keys = [tuple(row.at(column) for column in columns) for row in sample.rows]
    if len(keys) == 1 and len(table.sources()) > 2:
        return True
    return bool(keys) and any(keys[0]) and len(set(keys)) == len(keys)


def _number_channels(table: SheetTable, columns: list[int]) -> None:
    counts: dict[object, int] = {}
    for column in columns:
        one = table.columns[column]
        counts[one.setting, one.stage] = number = counts.get((one.setting, one.stage), 0) + 1
        table.amend(column, channel=number)


def _what_are_they(table: SheetTable, sample: Sample, columns: list[int]) -> Question:
    """Only the answers that the numbers allow are offered."""
    names = [table.name(column) for column in columns[: thresholds.MOST_NAMED]]
    sizes = [sample.typical(column) for column in columns]
    last = columns[-1]
    if max(sizes) <= thresholds.OTHER_SIZE * min(sizes):
        finding = say("{columns} may be channels, tips of one series, or not all readings", columns=names)
        flags = ["--across channels", "--across tips", table.flag(last, "ignore")]
        option = "across"
    else:
        finding = say("{columns} differ in size, and nothing says what each one is", columns=names)
        settings = {
            column: likely_setting(sample.typical(column), sample.unit(column), sample.hints.capacity)
            for column in columns
        }
        flags = [" ".join(table.flag(column, setting) for column, setting in settings.items() if setting)]
        flags += [
            f"{table.flag(columns[0], 'before')} {table.flag(last, 'after')}",
            table.flag(last, "ignore"),
        ]
        option = ""
    question = Question(finding, *filter(None, flags), option=option)
    question.cell = table.question(finding, last, "ignore").cell
    return question
