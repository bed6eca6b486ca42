"""The limits that differ between two standards, as a table."""

from collections.abc import Iterator, Sequence

from ..._evaluation.sweep import LimitDifference, limit_differences
from ..._evaluation.sweep.sweep_points import size_label, variant_label
from ..._ground.messages import Message, say
from ..._standard.standard import Standard
from ..drawing.limit_pictures import KIND_TITLES
from .blocks import Block, Paragraph, TextTable


def limit_change_blocks(old: Standard, new: Standard) -> list[Block]:
    differences = limit_differences(old, new)
    if not differences:
        return [
            Paragraph(say("The limits are the same for every instrument and planned setting that was tried."))
        ]
    headings = [say("Instrument"), say("Nominal value"), say("Setting"), say("Limit"), "-", "+"]
    return [
        Paragraph(
            say("Limits that differ. The setting and the limits are those of the largest size in each line."),
            bold=True,
        ),
        TextTable(headings, list(_rows(old, new, differences)), left=[0, 3], keys=3),
    ]


def _rows(
    old: Standard, new: Standard, differences: Sequence[LimitDifference]
) -> Iterator[tuple[object, ...]]:
    for one in differences:
        standard = new if one.last.names["kind"] in new.kinds else old
        unit = standard.attributes["nominal"].unit
        sizes: object = size_label(one.last.nominal, unit)
        if one.first.nominal != one.last.nominal:
            sizes = Message("{first} – {last}", {"first": size_label(one.first.nominal, unit), "last": sizes})
        limits = [
            "–" if value is None else size_label(value, standard.measurement.result_unit)
            for value in (one.old, one.new)
        ]
        instrument = variant_label(standard, (*one.last.variant, *one.last.further))
        yield (
            instrument,
            sizes,
            size_label(one.last.setting, standard.measurement.setting_unit),
            KIND_TITLES[one.kind],
            *limits,
        )
