"""One parsed expression."""

import ast
import keyword
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from .compiler import KEYWORD_SUFFIX, SIGNS, Names, Run, build, dotted, truth
from .values import LARGEST, CalculationError, FormulaError, Missing, Value, compare, plain

MAX_LENGTH = 2000
_OURS = {"if", "else", "and", "or", "not", "in"}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Comparison(NamedTuple):
    found: Value
    sign: str
    required: Value
    holds: bool


class Formula:
    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise FormulaError(f"longer than {MAX_LENGTH} characters; split it into several formulas")
        self.text = " ".join(text.split())
        names: set[str] = set()
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(_mask_keywords(self.text), mode="eval").body
            self._run = build(tree, names)
        except (SyntaxError, RecursionError, MemoryError, OverflowError) as error:
            reason = getattr(error, "msg", "too large")
            raise FormulaError(f"not a valid formula ({reason}); {_remedy(self.text)}") from None
        self.names = frozenset(names)
        self.literals = list(_literals(tree))
        self.tree = tree
        self._comparisons = list(_comparisons(tree))

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.text,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and other.text == self.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"

    def __call__(self, scope: Names) -> Value:
        try:
            value = self._run(scope)
        except RecursionError:
            raise FormulaError("too deeply nested; simplify the formulas that it rests on") from None
        except (ArithmeticError, ValueError, TypeError) as error:
            if type(error).__module__ != "builtins":
                raise  # already worded, by this formula or by one that it reads
            raise CalculationError(f"cannot be calculated for these values ({error})") from None
        if isinstance(estimate := plain(value), float) and not abs(estimate) < LARGEST:
            raise CalculationError("gives no usable number for these values")
        return value

    @property
    def numbers(self) -> list[float]:
        """Those that are written in it, without their signs."""
        constants = [node.value for node in ast.walk(self.tree) if isinstance(node, ast.Constant)]
        return [float(value) for value in constants if isinstance(value, int | float)]

    def holds(self, scope: Names) -> bool:
        return bool(truth(self(scope)))

    def comparisons(self, scope: Names) -> Iterator[Comparison]:
        """What a rule compared with what. The found value is on the left, or in the middle of a range."""
        for found, sign, required in self._comparisons:
            try:
                left, right = found(scope), required(scope)
                yield Comparison(left, sign, right, bool(compare(left, sign, right)))
            except (Missing, ArithmeticError, ValueError, TypeError):
                continue  # a part that the rule did not need


def _remedy(text: str) -> str:
    if re.search(r"(?<![<>=!])=(?!=)", text):
        return "write == to compare"
    if re.search(r"\d *(%|[µmk°]\w*\b)", text):
        return "a number has no unit here: write it in base units, and 50 % of x as 0.5 * x"
    return "check brackets and operators"


def _mask_keywords(text: str) -> str:
    """Python's parser reserves words, such as `class`, that are plain names here."""

    def mask(word: re.Match[str]) -> str:
        return word[0] + KEYWORD_SUFFIX if keyword.iskeyword(word[0]) and word[0] not in _OURS else word[0]

    if "#" in re.sub(r"'[^']*'|\"[^\"]*\"", "", text):
        raise FormulaError("a formula cannot hold a comment; put it on a line of its own")
    return re.sub(r"'[^']*'|\"[^\"]*\"|\w+", mask, text)


def _comparisons(node: ast.expr) -> Iterator[tuple[Run, str, Run]]:
    if isinstance(node, ast.BoolOp):
        for part in node.values:
            yield from _comparisons(part)
    elif isinstance(node, ast.Compare):
        runs = [build(operand, set(), 1) for operand in (node.left, *node.comparators)]
        for index, op in enumerate(node.ops):
            sign = SIGNS[type(op)]
            if index == 0 and len(node.ops) > 1:
                yield runs[1], _MIRRORED.get(sign, sign), runs[0]
            else:
                yield runs[index], sign, runs[index + 1]


def _literals(tree: ast.expr) -> Iterator[tuple[str, str | float]]:
    """Each name that is compared with a literal, and that literal."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare) and isinstance(node.left, ast.Name):
            other = node.comparators[0]
            for item in other.elts if isinstance(other, ast.List | ast.Tuple) else [other]:
                if isinstance(item, ast.Constant) and isinstance(item.value, str | int | float):
                    yield dotted(node.left), item.value
