"""A workbook to fill in at the balance, which `import` and `evaluate` read as it is."""

import io
from collections.abc import Mapping

from .._errors import InputError
from .._evaluation import words
from .._language import Language
from .._messages import say
from .._presentation.spreadsheet import new_workbook
from .._quantities import Quantity
from .._standard import Standard
from . import form


def bench_sheet(
    standard: Standard, instrument: Mapping[str, object], settings: list[Quantity], unit: str, t: Language
) -> bytes:
    plan = form.grid(standard, instrument)
    if not (settings := settings or plan.settings):
        raise InputError(
            say('this standard does not fix the settings; give each one, as in --setting "100 steps"'),
            "--setting",
        )
    given = {"standard": standard.id} | {f"instrument.{key}": value for key, value in instrument.items()}
    fields = [
        form.Field("standard", say("Method")),
        form.Field("instrument.kind", say("Item")),
        *form.attribute_fields(standard, str(instrument["kind"])),
        *form.identity_fields(standard),
        *form.condition_fields(standard),
        *form.PARTICULARS,
    ]
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        sheet = workbook.add_worksheet("Volucert")
        entry = {"border": 1, "border_color": "#9aa5b0", "bg_color": "#fffbe6"}
        bold, faint, number, text = map(
            workbook.add_format,
            ({"bold": True, "bottom": 1}, {"font_color": "#9aa5b0"}, entry, entry | {"num_format": "@"}),
        )
        sheet.write_string(
            0,
            0,
            t(
                say(
                    "Bench sheet: fill in the yellow cells. Conditions take a start and an end; write dates as 2026-03-02."
                )
            ),
            workbook.add_format({"bold": True}),
        )
        for row, one in enumerate(fields, 2):
            sheet.write_string(
                row,
                0,
                t(one.label) + (f" ({one.unit})" if one.key.startswith("conditions") and one.unit else ""),
            )
            sheet.write_string(row, 1, str(given.get(one.key, "")), text)
            if one.form == "pair":
                sheet.write_blank(row, 2, None, text)
            if one.choices:
                sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(one.choices)})
            sheet.write_string(row, 3, f"[{one.key}]", faint)
        # Always in words that the reader knows, whatever the sheet's language.
        known = t if t.code in ("zh", "ja") else Language("en", {})
        headings = [
            known(say("Stage")),
            known(say("Setting")),
            known(say("Channel")),
            *([known(say("Direction"))] if plan.directions[0] else []),
        ]
        headings += [f"{known(say('Reading'))} {count} ({unit})" for count in range(1, plan.repetitions + 1)]
        row = len(fields) + 3
        sheet.write_row(row, 0, headings, bold)
        for stage in words.STAGES.values():
            for direction in plan.directions:
                for setting in settings:
                    for channel in range(1, plan.channels + 1):
                        row += 1
                        cells = [known(stage), str(setting), str(channel), *filter(None, [direction])]
                        for column, cell in enumerate(cells):
                            sheet.write_string(row, column, cell)
                        sheet.write_row(row, len(cells), [None] * plan.repetitions, number)
        sheet.set_column(0, 0, 34)
        sheet.set_column(1, 1, 20)
        sheet.set_column(2, len(headings), 15)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return stream.getvalue()
