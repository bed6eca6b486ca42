"""Follow the units of tables' columns through a formula. Wherever a unit is in doubt, nothing is claimed."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..._ground.formula.compiler import dotted
from ..._ground.formula.expression import Formula
from ..._ground.quantities import dimension
from ..._standard.standard import Standard

_PERCENT = "ratio"
_SIMPLE = ("volume", "mass", "length", "temperature", "pressure", "time", _PERCENT)
_OF_THE_RESULT = frozenset({
    "mean", "means", "sd", "sds", "errors", "values", "expanded", "u_system", "u_combined", "u_single", "systematic_limit",
    "systematic_limits", "random_limit", "guard_width", "linearity", "reversal", "mean_shift",
})  # fmt: skip
_KEEP_THE_UNIT = ("abs", "min", "max", "sum", "average", "stdev", "first")
# Any other number may be a constant with a unit of its own, such as a density.
_PLAIN_FACTORS = frozenset({*range(1, 21), 0.1, 0.2, 0.25, 0.5, 0.75, 0.8, 1.5, 2.5})


class UnitClash(Exception):
    def __init__(self, columns: frozenset[str]) -> None:
        super().__init__(columns)
        self.columns = columns


@dataclass(frozen=True)
class _Unit:
    """The power of each dimension, a percentage among them; and the columns that it comes from."""

    powers: frozenset[tuple[str, int]]
    columns: frozenset[str] = frozenset()

    def times(self, other: "_Unit", sign: int) -> "_Unit":
        powers = dict(self.powers)
        for name, power in other.powers:
            powers[name] = powers.get(name, 0) + sign * power
        return _Unit(frozenset(item for item in powers.items() if item[1]), self.columns | other.columns)


def _known(unit: str) -> _Unit | None:
    return _Unit(frozenset({(dimension(unit), 1)})) if dimension(unit) in _SIMPLE else None


@dataclass(frozen=True)
class FormulaUnits:
    standard: Standard

    def check(self, formula: Formula, expected: str) -> None:
        """Raises UnitClash."""
        _alike([self._of(formula.tree), _known(expected)])

    def unit_of(self, name: str) -> str:
        """Empty where it has none, or none is stated."""
        standard = self.standard
        owner, _, part = name.partition(".")
        if owner in standard.tables:
            return standard.tables[owner].units.get(part, "")
        if owner in standard.equipment:
            return standard.equipment[owner].unit
        if owner in standard.declared:
            return standard.declared[owner].unit
        if name in ("setting", "settings"):
            return standard.measurement.setting_unit
        if name in ("reading", "evaporation", "largest_load"):
            return standard.measurement.reading_unit
        return standard.measurement.result_unit if name in _OF_THE_RESULT else ""

    def _of(self, node: ast.expr) -> _Unit | None:
        match node:
            case ast.Name() | ast.Attribute():
                return self._of_name(dotted(node))
            case ast.UnaryOp(operand=operand) | ast.Call(ast.Name("round"), [operand, _]):
                return self._of(operand)
            case ast.BinOp(left, ast.Mult() | ast.Div() as operation, right):
                first, second = self._of_factor(left), self._of_factor(right)
                return first and second and first.times(second, 1 if isinstance(operation, ast.Mult) else -1)
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return _alike([self._of(left), self._of(right)])
            case ast.IfExp(test, body, otherwise):
                self._of(test)
                return _alike([self._of(body), self._of(otherwise)])
            case ast.Call(ast.Name(function), arguments) if function in _KEEP_THE_UNIT:
                return _alike([self._of(argument) for argument in arguments])
            case ast.Compare(left, _, others):
                _alike([self._of(operand) for operand in (left, *others)])
            case ast.BoolOp(values=parts):
                for part in parts:
                    self._of(part)
        return None

    def _of_name(self, name: str) -> _Unit | None:
        unit = _known(self.unit_of(name))
        if name in self.standard.formulas:
            worked_out = self._of(self.standard.formulas[name].formula.tree)
            return replace(unit, columns=worked_out.columns) if unit and worked_out else unit or worked_out
        is_column = name.partition(".")[0] in self.standard.tables
        return unit and replace(unit, columns=frozenset({name} if is_column else ()))

    def _of_factor(self, node: ast.expr) -> _Unit | None:
        if not isinstance(node, ast.Constant):
            return self._of(node)
        if node.value in (100, 0.01):
            return _Unit(frozenset({(_PERCENT, 1 if node.value == 100 else -1)}))
        return _Unit(frozenset()) if node.value in _PLAIN_FACTORS else None


def _alike(units: Sequence[_Unit | None]) -> _Unit | None:
    """Of values that are added or compared. A bare number takes the unit of the others."""
    known = [unit for unit in units if unit]
    columns = frozenset(column for unit in known for column in unit.columns)
    if len({unit.powers for unit in known}) > 1:
        if columns:
            raise UnitClash(columns)
        return None
    return replace(known[0], columns=columns) if known else None
