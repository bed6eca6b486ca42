"""Read what stands outside a table's rows of readings: titles, sections and labelled values."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..._ground.errors import excerpt
from ..._ground.messages import say
from ..._ground.quantities import Quantity, known_unit
from ..._ground.validation import fold
from .. import thresholds
from ..cells.grid import Cell, Row, is_numeric, text_of
from ..cells.numbers import Numbers
from ..hints import Hints
from ..layout.heading.heading_rows import has_numbers
from ..layout.heading.headings import Heading, heading
from ..layout.heading.sizes_in_text import Size, likeliest
from ..layout.labelled_values import Labelled, labelled_values, record_key
from ..ledger import Ledger
from ..questions import about_row
from ..roles import CONDITIONS
from ..sizes import is_mass
from ..vocabulary import is_summary, mentions, stage_in
from .entries import Key
from .screening.liquids import check_density, check_liquid, check_text
from .screening.printouts import is_a_printout

_ORDINARY = re.compile(r"(?<!as[ _-])\b(?:left|found)\b", re.IGNORECASE)


class Mention(NamedTuple):
    """A condition, as one row gives it."""

    row: int
    values: list[Quantity]
    names_water: bool


@dataclass
class Notes:
    ledger: Ledger
    hints: Hints
    numbers: Numbers
    key: Key = field(default_factory=Key)
    """What the sections and labels so far say of the rows below them."""
    sizes: tuple[Size, ...] = ()
    """What the latest title or section offers as the setting."""
    title: str = ""
    titles_count: bool = False
    """In a sheet with no sections, a title only hints at the setting: it may as well give the instrument's size."""
    unit: str | None = None
    evaporation: Quantity | None = None
    vessel: tuple[Row, Quantity] | None = None
    """The empty vessel's mass, where a line gives it once for all."""
    fields: dict[str, Any] = field(default_factory=dict)
    """A bench sheet's keys of the record, dotted."""
    conditions: dict[str, list[Mention]] = field(default_factory=dict)
    unexplained: list[Row] = field(default_factory=list)

    @property
    def sheet_name(self) -> str:
        """It says nothing where the user has named the cells."""
        return "" if self.hints.options.readings else self.ledger.sheet.name

    def take(self, row: Row) -> None:
        """Any row outside a table."""
        if self.take_values(row):
            return
        if not row.partial and not has_numbers(row) and self.take_section(row, row.text()):
            return
        if all(map(is_numeric, row.filled())) and not row.partial and not self.ledger.sheet.is_log:
            finding = say("these numbers stand outside the table")
            raise about_row(finding, row)
        self.set_aside(row)

    def failed_an_inspection(self) -> bool:
        """Such an instrument need not be weighed."""
        return any(
            key.startswith("inspections.") and fold(value) == "fail" for key, value in self.fields.items()
        )

    def said_so_far(self) -> Key:
        if not self.sizes:
            return self.key
        return self.key._replace(setting=likeliest(list(self.sizes), 0.0, None, self.hints.nominal))

    def show(self, text: str) -> None:
        self.ledger.values[excerpt(text)] = None

    def set_aside(self, row: Row) -> None:
        label = text_of(row.filled()[0])
        is_result = has_numbers(row) and (is_summary(label) or heading(label).role == "derived")
        self.ledger.mark_row(row, "summary" if is_result else "text")
        check_text(row, self.hints)
        self._note_a_vessel(row)
        if not is_result:
            self.unexplained.append(row)
            unit = heading(row.text()).unit
            self.unit = self.unit or (
                unit if is_mass(unit) and not re.search(r"\d ?[a-z]?g\b", row.text()) else None
            )

    def _note_a_vessel(self, row: Row) -> None:
        label, *values = row.filled() if len(row.filled()) > 1 else re.split("[:=]", row.text(), maxsplit=1)
        said = heading(text_of(label))
        mass = self.numbers.glance(values[0]) if values and said.role in ("before", "vessel") else None
        if mass:
            self.vessel = row, Quantity(mass.number, mass.unit or said.unit or "")

    def take_section(self, row: Row, text: str) -> bool:
        """A line such as "50 µL", "As left" or "Pipette B"."""
        said = heading(text)
        stage = said.stage if _names_a_stage(text) else None
        instrument = None if self._is_the_balances(said) else said.instrument
        named = Key(instrument=instrument, channel=said.channel, stage=stage)
        if not (said.sure_sizes or any(named)) or is_summary(text_of(row.filled()[0])):
            return False
        check_text(row, self.hints)
        if said.sure_sizes:
            self.sizes, self.title = tuple(said.sure_sizes), text
            self.key = self.key._replace(setting=None)
        self.key = named.over(self.key)
        if is_mass(said.unit):
            self.unit = said.unit
        self.ledger.mark_row(row, "section")
        self.show(text)
        return True

    def take_values(self, row: Row) -> bool:
        key = record_key(row)
        if key:
            self._take_record_key(key, row)
        elif not self.take_labelled(row):
            return False
        self.ledger.mark_row(row, "value")
        return True

    def take_labelled(self, row: Row) -> bool:
        found = [one for one in labelled_values(row) if self._concerns_the_test(one)]
        for one in found:
            self._take_value(one)
        if found:
            check_text(row, self.hints)
            self.show(row.text())
        return bool(found)

    def _is_the_balances(self, label: Heading) -> bool:
        """A printout's serial number is that of the balance."""
        if mentions(label.text, "balance"):
            return True
        return self._is_a_printout and not mentions(label.text, "pipette", "instruments")

    @cached_property
    def _is_a_printout(self) -> bool:
        return is_a_printout(self.ledger.sheet)

    def _concerns_the_test(self, one: Labelled) -> bool:
        if one.label.role in ("nominal", "setting"):
            return not text_of(one.values.at(0)).endswith("g")
        return one.label.role != "serial" or not self._is_the_balances(one.label)

    def _take_record_key(self, key: str, row: Row) -> None:
        values = row.filled()[1:-1]
        if not values:
            return
        is_span = key.startswith("conditions.") and len(values) > 1
        self.fields[key] = values if is_span else text_of(values[0])
        self.show(f"{key} = {' '.join(map(text_of, values))}")

    def _take_value(self, one: Labelled) -> None:
        role, text = one.label.role, text_of(one.values.at(0))
        match role:
            case "serial":
                self.key = self.key._replace(serial=text)
            case "unit":
                self.unit = known_unit(text)
            case "stage":
                self.key = self.key._replace(stage=stage_in(text))
            case "channel":
                self.key = self.key._replace(channel=int(text))
            case "liquid":
                check_liquid(one.values, 0, self.hints)
            case "density":
                check_density(one, self.hints)
            case "setting":
                self.key = self.key._replace(setting=self._quantities(one)[0])
                self.sizes = ()
            case "volume":
                # It may as well be the instrument's size, so it counts as a title does.
                self.sizes, self.title = (Size(self._quantities(one)[0]),), f"{one.label.text} {text}"
                self.key = self.key._replace(setting=None)
            case "nominal":
                self.key = self.key._replace(nominal=self._quantities(one)[0])
            case "evaporation":
                self.evaporation = self._quantities(one)[0]
            case _:
                values = [self.as_condition(role, value, one.values.at(0)) for value in self._quantities(one)]
                mention = Mention(one.values.number, values, mentions(one.label.text, "water"))
                self.conditions.setdefault(role, []).append(mention)

    def as_condition(self, role: str, value: Quantity, cell: Cell) -> Quantity:
        """A workbook stores 55 % as 0.55, and no room is so dry."""
        if role != "humidity" or not isinstance(cell, float) or not 0 < cell < 1:
            return value
        self.ledger.note("fraction")
        return Quantity(value.number.scaleb(2), "%")

    def _quantities(self, one: Labelled) -> list[Quantity]:
        units = [known_unit(text_of(cell)) for cell in one.values.cells[1:]]
        unit = next(filter(None, units), one.label.unit)
        has_end = one.label.role in CONDITIONS and re.match(r"[-+]?\d", text_of(one.values.at(1)))
        return [self.numbers.quantity(one.values, index, unit) for index in range(2 if has_end else 1)]


def _names_a_stage(text: str) -> bool:
    """In a sentence, "left" and "found" are ordinary words."""
    return len(text) <= thresholds.LONGEST_LABEL and (
        len(text.split()) < 3 or stage_in(_ORDINARY.sub("", text)) is not None
    )
