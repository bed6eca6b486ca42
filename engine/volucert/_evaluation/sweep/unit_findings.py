"""Keys with no unit, and columns whose unit does not suit their use."""

from collections.abc import Iterator

from ..._ground.formula.expression import Formula
from ..._ground.messages import say
from ..._ground.quantities import dimension, known_unit
from ..._standard.search import found_in
from ..._standard.standard import Standard
from ..._standard.tables import Table
from .formula_units import FormulaUnits, UnitClash
from .sweep_finding import OwnEntries, SweepFinding

# People write these in several units, so a bare number may have been meant in another.
_WRITTEN_IN_SEVERAL_UNITS = ("volume", "mass", "length", "pressure", "time", "density")


def unit_findings(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    for name, table in standard.tables.items():
        if f"tables.{name}" in own:
            yield from _in_table(standard, f"tables.{name}", table)
    for place, formula in found_in(standard, Formula):
        try:
            FormulaUnits(standard).check(formula, _expected_unit(standard, place))
        except UnitClash as clash:
            if place in own or any(f"tables.{column.partition('.')[0]}" in own for column in clash.columns):
                yield _clash(standard, place, clash)


def _in_table(standard: Standard, place: str, table: Table) -> Iterator[SweepFinding]:
    declared = {entry.unit for entry in (*standard.declared.values(), *standard.equipment.values())}
    for column, unit in table.units.items():
        if unit and not known_unit(unit) and unit not in declared:
            message = say(
                '"{unit}" is not a unit that Volucert knows, so {column} is not converted; correct it',
                unit=unit,
                column=column,
            )
            yield SweepFinding(message, f"{place}.units", stops=True, sort="unit")
    for key in table.keys:
        wanted, unit = FormulaUnits(standard).unit_of(key), table.units.get(key, "")
        if not unit and dimension(wanted) in _WRITTEN_IN_SEVERAL_UNITS:
            message = say(
                "the key {key} has no unit, and is read in {unit}; give its unit in `units`",
                key=key,
                unit=wanted,
            )
            yield SweepFinding(message, f"{place}.keys", stops=True)
        elif unit and wanted and known_unit(unit) and dimension(unit) != dimension(wanted):
            message = say(
                "the key {key} is in {unit}, so its column cannot be in {other}; correct `units`",
                key=key,
                unit=wanted,
                other=unit,
            )
            yield SweepFinding(message, f"{place}.units", stops=True, sort="unit")


def _expected_unit(standard: Standard, place: str) -> str:
    section, name, key = (*place.split("."), "")[:3]
    if section == "limits" and key != "when":
        return "%" if key.endswith("_percent") else standard.measurement.result_unit
    if section == "formulas":
        return standard.formulas[name].unit
    if section == "results" and key == "limit":
        return standard.formulas[standard.results[name].of].unit
    return ""


def _clash(standard: Standard, place: str, clash: UnitClash) -> SweepFinding:
    columns = [f"{column} ({FormulaUnits(standard).unit_of(column)})" for column in sorted(clash.columns)]
    message = say(
        "the unit of {columns} does not suit its use here; correct the column's unit, or the formula",
        columns=columns,
    )
    if place.startswith("limits."):
        message = say(
            "the unit of {columns} does not suit this limit; a percentage goes in systematic_percent or random_percent, or is multiplied by a size and divided by 100",
            columns=columns,
        )
    return SweepFinding(message, place, stops=True, sort="unit")
