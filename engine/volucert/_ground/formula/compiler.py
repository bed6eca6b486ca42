"""Turn a whitelisted syntax tree into nested functions. Nothing is passed to eval."""

import ast
import math
import operator
from collections.abc import Callable
from typing import Protocol

import numpy as np

from .values import (
    FUNCTIONS,
    FormulaError,
    Missing,
    Value,
    compare,
    for_each_item,
    is_array,
    negate,
    plain,
    power,
)

MAX_DEPTH = 40
KEYWORD_SUFFIX = "_ǂ"
SIGNS = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.In: "in",
    ast.NotIn: "not in",
}
_ARITHMETIC: dict[type, Callable[[Value, Value], Value]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: power,
}


class Names(Protocol):
    def get(self, name: str) -> Value: ...
    def given(self, name: str) -> bool: ...


Run = Callable[[Names], Value]


def dotted(node: ast.expr) -> str:
    match node:
        case ast.Name(name) | ast.Attribute(attr=name) if name.startswith("_"):
            raise FormulaError(f"a name cannot start with an underscore: {name}")
        case ast.Name(name):
            return name.removesuffix(KEYWORD_SUFFIX)
        case ast.Attribute(ast.Name() as owner, name):
            return f"{dotted(owner)}.{name.removesuffix(KEYWORD_SUFFIX)}"
    raise FormulaError("expected a name, such as nominal or balance.resolution")


def build(node: ast.expr, names: set[str], depth: int = 0) -> Run:
    """Compile `node`, adding the names that it reads to `names`."""
    if depth > MAX_DEPTH:
        raise FormulaError(f"nested more than {MAX_DEPTH} levels deep; split it into several formulas")

    def inner(child: ast.expr) -> Run:
        return build(child, names, depth + 1)

    match node:
        case ast.Constant(str() | int() | float() as literal):
            value = literal if isinstance(literal, str) else float(literal)
            if isinstance(value, float) and not math.isfinite(value):
                raise FormulaError("a number is too large")
            return lambda scope: value
        case ast.Name() | ast.Attribute():
            names.add(name := dotted(node))
            return lambda scope: scope.get(name)
        case ast.List(items) | ast.Tuple(items) if depth:
            members = [inner(item) for item in items]
            return lambda scope: tuple(_single(member(scope)) for member in members)
        case ast.UnaryOp(ast.USub() | ast.UAdd() | ast.Not() as op, operand):
            run = inner(operand)
            if isinstance(op, ast.Not):
                return lambda scope: negate(truth(run(scope)))
            sign = -1.0 if isinstance(op, ast.USub) else 1.0
            return _arithmetic(operator.mul, lambda scope: sign, run)
        case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
            apply, one, other = _ARITHMETIC[type(op)], inner(left), inner(right)
            return _arithmetic(apply, one, other)
        case ast.BinOp(op=ast.BitXor()):
            raise FormulaError("write ** for a power, not ^")
        case ast.BoolOp(op, parts):
            return _logic([inner(part) for part in parts], settled_by=isinstance(op, ast.Or))
        case ast.Compare(first, ops, others) if all(type(op) in SIGNS for op in ops):
            runs = [inner(operand) for operand in (first, *others)]
            return _logic(
                [_comparison(runs[i], SIGNS[type(op)], runs[i + 1]) for i, op in enumerate(ops)],
                settled_by=False,
            )
        case ast.IfExp(test, body, orelse):
            return _conditional(inner(test), inner(body), inner(orelse))
        case ast.Call():
            return _call(node, names, inner)
    raise FormulaError(
        "only arithmetic, comparisons, and/or/not, 'a if test else b' and the listed functions are allowed"
    )


def _call(node: ast.Call, names: set[str], inner: Callable[[ast.expr], Run]) -> Run:
    match node:
        case ast.Call(ast.Name("given"), [argument], []):
            names.add(name := dotted(argument))
            return lambda scope: scope.given(name)
        case ast.Call(ast.Name("first"), [_, *_] as arguments, []):
            return _first([inner(argument) for argument in arguments])
        case ast.Call(ast.Name(called), arguments, []) if called in FUNCTIONS:
            function, count = FUNCTIONS[called]
            if not arguments or count not in (None, len(arguments)):
                raise FormulaError(f"{called}() takes {count or 'one or more'} argument(s)")
            runs = [inner(argument) for argument in arguments]
            return lambda scope: function(*[run(scope) for run in runs])
    raise FormulaError(f"only these functions can be called: {', '.join([*FUNCTIONS, 'first', 'given'])}")


def _single(value: Value) -> Value:
    if isinstance(value, tuple):
        raise FormulaError("a list cannot hold a list")
    return value


def truth(value: Value) -> Value:
    if not isinstance(value, (bool, np.bool_)) and not (is_array(value) and value.dtype == bool):
        raise FormulaError("expected a comparison, such as n >= 10")
    return value


def _arithmetic(apply: Callable[[Value, Value], Value], left: Run, right: Run) -> Run:
    in_general = for_each_item(apply)

    def run(scope: Names) -> Value:
        one, other = left(scope), right(scope)
        return apply(one, other) if type(one) is float and type(other) is float else in_general(one, other)

    return run


def _comparison(left: Run, sign: str, right: Run) -> Run:
    return lambda scope: compare(left(scope), sign, right(scope))


def _logic(parts: list[Run], *, settled_by: bool) -> Run:
    """One part that settles the answer outweighs another that was not recorded."""

    def run(scope: Names) -> Value:
        result: Value = not settled_by
        lacking: Missing | None = None
        for part in parts:
            try:
                value = truth(part(scope))
            except Missing as missing:
                lacking = lacking or missing
                continue
            if is_array(value):
                result = result | value if settled_by else result & value
            elif value == settled_by:
                return settled_by
        if lacking:
            raise lacking
        return result

    return run


def _conditional(test: Run, body: Run, orelse: Run) -> Run:
    def run(scope: Names) -> Value:
        holds = truth(test(scope))
        if is_array(holds):
            if holds.any() and not holds.all():
                return np.where(holds, body(scope), orelse(scope))
            holds = holds.all()
        return body(scope) if holds else orelse(scope)

    return run


def _first(options: list[Run]) -> Run:
    """The first option that has a value. In an array, NaN marks the elements that a table has no row for."""

    def run(scope: Names) -> Value:
        result: Value = None
        lacking: list[str] = []
        for option in options:
            try:
                value = option(scope)
            except Missing as missing:
                lacking += missing.names
                continue
            result = value if result is None else np.where(np.isnan(result), plain(value), result)
            if not is_array(result) or not np.isnan(result).any():
                return result
        if result is None:
            raise Missing(*dict.fromkeys(lacking))
        return result

    return run
