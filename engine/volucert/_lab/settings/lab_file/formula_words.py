"""A standard's formula as a sentence, for someone who compares it with the printed text."""

import ast
from collections.abc import Iterable

from ...._ground.formula import Formula
from ...._ground.messages import Figure, Message, say
from ...._ground.quantities import with_unit
from ...._standard import Standard

_MASKED_CLASS = "class_"  # a plain name in a standard, and a reserved word to Python's parser
_SIGNS: dict[type, str] = {
    ast.Lt: "<",
    ast.LtE: "≤",
    ast.Gt: ">",
    ast.GtE: "≥",
    ast.Eq: "=",
    ast.NotEq: "≠",
    ast.In: "∈",
    ast.NotIn: "∉",
    ast.Add: "+",
    ast.Sub: "−",
    ast.Mult: "×",
    ast.Div: "/",
    ast.Pow: "^",
}
_BINDING: dict[type, int] = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.Pow: 3}
_ENGINE_NAMES = {
    "kind": say("Item"),
    "setting": say("Test volume"),
    "settings": say("Test volumes"),
    "n": say("Number of deliveries"),
    "mean": say("Mean value"),
    "sd": say("Standard deviation"),
    "errors": say("Errors at all points"),
    "systematic_limit": say("Limit of systematic error"),
    "systematic_limits": say("Limits at all points"),
    "random_limit": say("Limit of random error"),
}
_PARTS = {
    "min": say("lowest"),
    "max": say("highest"),
    "change": say("change"),
    "range": say("largest − smallest"),
    "mean": say("Mean value"),
    "start": say("Start"),
    "end": say("End"),
    "resolution": say("Resolution"),
    "accuracy": say("Accuracy"),
}


def in_words(formula: Formula, standard: Standard, unit: str = "") -> object:
    """`unit` is that of the formula's value, or of what it compares."""
    try:
        tree = ast.parse(formula.text.replace("class", _MASKED_CLASS), mode="eval").body
        return _Wording(standard, unit).of(tree, unit)
    except (SyntaxError, KeyError):
        return formula.text


def _joined(parts: Iterable[object]) -> Message:
    values = {f"part{index}": part for index, part in enumerate(parts)}
    return Message(" ".join(f"{{{name}}}" for name in values), values)


def _between(opening: str, inner: object, closing: str) -> Message:
    return Message("{opening}{inner}{closing}", {"opening": opening, "inner": inner, "closing": closing})


def _with_fallbacks(options: list[object]) -> Message:
    return say("{first} (failing that: {others})", first=options[0], others=options[1:])


def _unmasked(text: str) -> str:
    return text.replace(_MASKED_CLASS, "class")


class _Wording:
    def __init__(self, standard: Standard, compared_unit: str) -> None:
        self.standard = standard
        self.compared_unit = compared_unit

    def of(self, node: ast.expr, unit: str = "") -> object:
        """`unit` goes to a number that stands alone here."""
        match node:
            case ast.Constant(str(choice)):
                return self._choice(_unmasked(choice))
            case ast.Constant(number):
                return with_unit(Figure(str(number)), unit)
            case ast.Name(name):
                return self._title(_unmasked(name))
            case ast.Attribute(ast.Name(owner), part):
                return self._part(_unmasked(owner), _unmasked(part))
            case ast.List(items) | ast.Tuple(items):
                return _between("{", [self.of(item, unit) for item in items], "}")
            case ast.UnaryOp(ast.Not(), operand):
                return say("not ({condition})", condition=self.of(operand))
            case ast.UnaryOp(ast.USub(), operand):
                return _between("−", self._operand(operand, 3), "")
            case ast.BinOp(left, sign, right):
                binding = _BINDING[type(sign)] + isinstance(sign, ast.Pow)
                return _joined(
                    [self._operand(left, binding), _SIGNS[type(sign)], self._operand(right, binding + 1)]
                )
            case ast.Compare():
                return self._comparison(node)
            case ast.BoolOp():
                return self._conditions(node)
            case ast.IfExp(condition, value, other):
                return say(
                    "{value} where {condition}; otherwise {other}",
                    value=self.of(value, unit),
                    condition=_Wording(self.standard, "").of(condition),
                    other=self.of(other, unit),
                )
            case ast.Call(ast.Name(function), arguments):
                return self._call(function, arguments, unit)
        return _unmasked(ast.unparse(node))

    def _operand(self, node: ast.expr, binding: int) -> object:
        loose = isinstance(node, ast.BinOp) and _BINDING[type(node.op)] < binding
        if loose or isinstance(node, ast.IfExp | ast.BoolOp | ast.Compare):
            return _between("(", self.of(node), ")")
        return self.of(node)

    def _comparison(self, node: ast.Compare) -> Message:
        operands = [node.left, *node.comparators]
        unit = next(filter(None, map(self._unit_of, operands)), self.compared_unit)
        parts = [self._compared(node.left, unit)]
        for sign, operand in zip(node.ops, node.comparators, strict=True):
            parts += [_SIGNS[type(sign)], self._compared(operand, unit)]
        return _joined(parts)

    def _compared(self, node: ast.expr, unit: str) -> object:
        if isinstance(node, ast.IfExp):
            return _between("(", self.of(node, unit), ")")
        return self.of(node, unit)

    def _unit_of(self, node: ast.expr) -> str:
        name = ast.unparse(node).partition(".")[0]
        if name == "setting":
            return self.standard.measurement.setting_unit
        named = self.standard.attributes.get(name)
        return named.unit if named else ""

    def _conditions(self, node: ast.BoolOp) -> object:
        parts = []
        for part in node.values:
            nested = isinstance(part, ast.BoolOp | ast.IfExp)
            parts.append(_between("(", self.of(part), ")") if nested else self.of(part))
        sentence = parts[0]
        for further in parts[1:]:
            if isinstance(node.op, ast.And):
                sentence = say("{first}, and {second}", first=sentence, second=further)
            else:
                sentence = say("{first}, or {second}", first=sentence, second=further)
        return sentence

    def _call(self, function: str, arguments: list[ast.expr], unit: str) -> Message:
        inner = [self.of(argument, unit) for argument in arguments]
        if function == "abs":
            return _between("|", inner, "|")
        if function == "given":
            return say("{name} is given", name=inner)
        if function == "first":
            return _with_fallbacks(inner)
        if function == "count":
            return say("how many {things}", things=inner)
        return _between(f"{function}(", inner, ")")

    def _title(self, name: str) -> object:
        standard = self.standard
        for section in (standard.attributes, standard.conditions, standard.formulas, standard.equipment):
            if name in section:
                return section[name].title
        return _ENGINE_NAMES.get(name, name)

    def _part(self, owner: str, part: str) -> Message:
        table = self.standard.tables.get(owner)
        if table:
            return say(
                "{column} in the table “{table}”", column=table.labels.get(part, part), table=table.title
            )
        return say("{title} ({details})", title=self._title(owner), details=_PARTS.get(part, part))

    def _choice(self, choice: str) -> object:
        if choice in self.standard.kinds:
            return self.standard.kinds[choice].title
        titles = (one.choices[choice] for one in self.standard.attributes.values() if choice in one.choices)
        return next(titles, choice)
