"""Slips that leave a standard loadable, but not what its author meant."""

import math
from collections.abc import Iterator

from .._errors import Problem, not_known
from .._formula import Formula
from .._quantities import dimension, known_unit
from .._record.series import STAGES
from .._standard import Standard
from .._standard.names import names_read
from .._standard.resolve import File
from .walking import found_in


def slips(standard: Standard, file: File) -> Iterator[Problem]:
    choices = {name: list(one.choices) for name, one in standard.attributes.items() if one.choices}
    choices |= {
        "kind": list(standard.kinds),
        "stage": list(STAGES),
        "direction": list(standard.fit.directions) if standard.fit else [],
    }
    for place, formula in found_in(standard, Formula):
        yield from (
            Problem(not_known(value, choices[name]), place)
            for name, value in formula.literals
            if name in choices and value not in choices[name]
        )
        if place.endswith((".require", ".when")) and formula.is_arithmetic:
            yield Problem("expected a comparison, such as n >= 10", place)
    declared = {
        standard.unit_of(name) for name in (*standard.attributes, *standard.conditions, *standard.formulas)
    }
    for name, table in standard.tables.items():
        for key in set(table.keys) & set(choices):
            cells = [row[table.columns.index(key)] for row in table.rows]
            stray = [
                item
                for cell in cells
                for item in (cell if isinstance(cell, list) else [cell])
                if item not in choices[key]
            ]
            yield from (Problem(not_known(item, choices[key]), f"tables.{name}.rows") for item in stray[:1])
        for column, unit in table.units.items():
            if not known_unit(unit) and unit not in declared:
                yield Problem(
                    f'"{unit}" is not a unit that Volucert knows, so {column} is not converted; correct it, or leave it out',
                    f"tables.{name}.units",
                )
    for name, limits in standard.limits.items():
        for kind in ("systematic", "random"):
            owner, _, column = limit.text.partition(".") if (limit := getattr(limits, kind)) else ("", "", "")
            if (
                owner in standard.tables
                and dimension(standard.tables[owner].units.get(column, "")) == "ratio"
            ):
                yield Problem(f"this column is a percentage; write {kind}_percent", f"limits.{name}.{kind}")
    read = {name.partition(".")[0] for name in names_read(standard)} | {"value", "error", "error_percent"}
    for section in ("formulas", "tables"):
        for name in set(file.data.get(section, ())) - read:
            yield Problem(
                f"nothing reads this; if it is meant to replace an inherited entry, {not_known(name, set(getattr(standard, section)) & read)}",
                f"{section}.{name}",
            )
    coverage = standard.coverage
    if coverage.k and abs((normal := 100 * math.erf(coverage.k / math.sqrt(2))) - coverage.probability) > 0.5:
        yield Problem(
            f"k = {coverage.k:g} gives a probability of {normal:.2f} %, which the certificate would misstate",
            "coverage.probability",
        )
