"""Slips that leave a standard loadable, but not what its author meant."""

import math
from collections.abc import Iterator

from .._ground.errors import Problem, not_known
from .._ground.formula import Formula
from .._ground.quantities import dimension, known_unit
from .._standard import Standard
from .._standard.misreadings import choices_by_name
from .._standard.names import names_read
from .._standard.standard_file import StandardFile
from .search import found_in


def slips(standard: Standard, file: StandardFile) -> Iterator[Problem]:
    yield from _in_formulas(standard, file)
    yield from _in_tables(standard)
    yield from _percentages_as_limits(standard)
    yield from _unread_entries(standard, file)
    yield from _terms_without_effect(standard, file)
    yield from _in_coverage(standard)


def _is_in(file: StandardFile, place: str) -> bool:
    data: object = file.data
    for key in place.split("."):
        data = data.get(key) if isinstance(data, dict) else None
    return data is not None


def _in_formulas(standard: Standard, file: StandardFile) -> Iterator[Problem]:
    """An inherited formula may name a kind that this standard does not cover."""
    choices = choices_by_name(standard)
    for place, formula in found_in(standard, Formula):
        if not _is_in(file, place):
            continue
        for name, value in formula.literals:
            if name in choices and value not in choices[name]:
                yield Problem(not_known(value, choices[name]), place)
        if place.endswith((".require", ".when")) and formula.is_arithmetic:
            yield Problem("expected a comparison, such as n >= 10", place)


def _in_tables(standard: Standard) -> Iterator[Problem]:
    choices = choices_by_name(standard)
    own_units = {entry.unit for entry in standard.declared.values()}
    for name, table in standard.tables.items():
        for row, key, cell in table.key_cells():
            if key in choices and cell not in choices[key]:
                yield Problem(not_known(cell, choices[key]), f"tables.{name}.rows[{row}]")
                break
        for column, unit in table.units.items():
            if not known_unit(unit) and unit not in own_units:
                fault = f'"{unit}" is not a unit that Volucert knows, so {column} is not converted; correct it, or leave it out'
                yield Problem(fault, f"tables.{name}.units")


def _percentages_as_limits(standard: Standard) -> Iterator[Problem]:
    for name, limits in standard.limits.items():
        for kind, formula in (("systematic", limits.systematic), ("random", limits.random)):
            owner, _, column = formula.text.partition(".") if formula else ("", "", "")
            if (
                owner in standard.tables
                and dimension(standard.tables[owner].units.get(column, "")) == "ratio"
            ):
                yield Problem(f"this column is a percentage; write {kind}_percent", f"limits.{name}.{kind}")


def _unread_entries(standard: Standard, file: StandardFile) -> Iterator[Problem]:
    read = {name.partition(".")[0] for name in names_read(standard)} | {"value", "error", "error_percent"}
    for section in ("formulas", "tables"):
        for name in set(file.data.get(section, ())) - read:
            nearest = not_known(name, set(getattr(standard, section)) & read)
            fault = f"nothing reads this; use it in a formula, or list it in certificate.tables. If it is meant to replace an inherited entry, {nearest}"
            yield Problem(fault, f"{section}.{name}")


def _terms_without_effect(standard: Standard, file: StandardFile) -> Iterator[Problem]:
    in_model = standard.rests_on(["value"])
    for name, term in standard.budget.items():
        if _is_in(file, f"budget.{name}.acts_on") and term.acts_on not in in_model:
            fault = f'the formula "value" does not read {term.acts_on}, so this term is always 0; write acts_on = "value", and give the size in the result\'s unit'
            yield Problem(fault, f"budget.{name}.acts_on")


def _in_coverage(standard: Standard) -> Iterator[Problem]:
    k, stated = standard.coverage.k, standard.coverage.probability
    if not k:
        return
    normal = 100 * math.erf(k / math.sqrt(2))
    if abs(normal - stated) > 0.5:
        fault = f"k = {k:g} gives a probability of {normal:.2f} %, which the certificate would misstate"
        yield Problem(fault, "coverage.probability")
