"""Work out a standard's names on demand, and remember which entries each one rested on."""

from collections.abc import Mapping

from .._ground.errors import InputError
from .._ground.formula import Formula, FormulaError, Missing, Value
from .._ground.quantities import dimension, size_of
from .standard import Standard


class Scope:
    """`offsets` are added to the names they act on: that is how uncertainty enters any formula."""

    def __init__(
        self, standard: Standard, values: Mapping[str, Value], offsets: Mapping[str, Value] | None = None
    ) -> None:
        self.standard = standard
        self.values = values
        self.offsets = offsets or {}
        self.known: dict[str, tuple[Value, set[str]]] = {}
        self.used: set[str] = set()
        self._lacking: dict[str, tuple[str, ...]] = {}

    def get(self, name: str) -> Value:
        if name in self.values and name not in self.offsets:
            return self.values[name]
        if name in self._lacking:
            raise Missing(*self._lacking[name])
        if name not in self.known:
            outer, self.used = self.used, set()
            try:
                value = self._work_out(name)
                self.known[name] = (value + self.offsets[name] if name in self.offsets else value, self.used)
            except Missing as missing:
                self._lacking[name] = missing.names
                raise
            finally:
                self.used = outer
        value, used = self.known[name]
        self.used |= used
        return value

    def given(self, name: str) -> bool:
        """An assumed value is not a given one."""
        if name in self.values or name in self.standard.conditions or name == "evaporation":
            return name in self.values
        try:
            self.get(name)
        except Missing:
            return False
        return True

    def _work_out(self, name: str) -> Value:
        standard = self.standard
        if name in self.values:
            return self.values[name]
        if name in standard.formulas:
            self.used.add(place := f"formulas.{name}")
            return self.run(standard.formulas[name].formula, place)
        if name in standard.conditions and (assume := standard.conditions[name].assume):
            self.used.add(place := f"conditions.{name}")
            return self.run(assume, place)
        if name == "evaporation":
            return 0.0
        owner, _, column = name.partition(".")
        if owner not in standard.tables:
            raise Missing(name)
        table = standard.tables[owner]
        self.used.add(place := f"tables.{owner}")
        keys = self.keys_of(owner)
        try:
            value = table.look_up(column, keys)
        except Missing:
            raise Missing(place) from None
        except (FormulaError, TypeError, ValueError) as error:
            raise self.fault(place, error) from None
        unit = standard.working_units.get(dimension(table.units.get(column, "")))
        return value / float(size_of(unit)) if unit else value

    def keys_of(self, table_name: str) -> list[Value]:
        """In base units, as the table holds its rows."""
        return [self.key_of(table_name, key) for key in self.standard.tables[table_name].keys]

    def key_of(self, table_name: str, key: str) -> Value:
        table = self.standard.tables[table_name]
        unit = self.standard.working_units.get(dimension(table.units.get(key, "")))
        return self.get(key) * float(size_of(unit)) if unit else self.get(key)

    def run(self, formula: Formula, place: str) -> Value:
        try:
            return formula(self)
        except FormulaError as error:
            raise self.fault(place, error) from None

    def number(self, formula: Formula, place: str) -> float:
        if not isinstance(value := self.run(formula, place), float):
            raise self.fault(place, "must give a number")
        return float(value)

    def holds(self, formula: Formula, place: str) -> bool:
        try:
            return formula.holds(self)
        except FormulaError as error:
            raise self.fault(place, error) from None

    def optional(self, name: str) -> float | None:
        """The value of a formula, where the standard has it and the record gives what it needs."""
        if name not in self.standard.formulas or not self.given(name):
            return None
        return self.number(self.standard.formulas[name].formula, f"formulas.{name}")

    def assumed(self) -> list[str]:
        """The conditions that were not recorded, and whose assumed values were read."""
        return [name for name in self.standard.conditions if f"conditions.{name}" in self.used]

    def applies(self, when: Formula | None, place: str) -> bool:
        """A `when` that rests on something not recorded does not hold."""
        try:
            return when is None or self.holds(when, place)
        except Missing:
            return False

    def fault(self, place: str, reason: object) -> InputError:
        return InputError(f"{reason}; correct the standard's file", place, self.standard.id)
