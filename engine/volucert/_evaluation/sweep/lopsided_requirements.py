"""Requirements on the results that a faultless instrument does not meet, or that bound an error on one side only."""

import ast
import contextlib
from collections.abc import Iterator, Sequence

from ..._ground.errors import InputError
from ..._ground.formula import Formula, Missing
from ..._ground.messages import say
from ..._standard import Scope, Standard
from .made_up_values import inputs_of, usual_values
from .sweep_finding import OwnEntries, SweepFinding
from .sweep_points import SweepPoint

# Those whose made-up values are surely a faultless instrument's.
_RESULTS = frozenset({"mean", "means", "sd", "sds", "values", "errors"})
_SIZES = frozenset({"setting", "nominal"})
_SIGNED = ("error", "error_percent")
_MOST_POINTS = 50


def lopsided_requirements(
    standard: Standard, points: Sequence[SweepPoint], own: OwnEntries
) -> Iterator[SweepFinding]:
    tried = points[:: 1 + len(points) // _MOST_POINTS]
    for place, formula in _requirements(standard):
        if place not in own:
            continue
        if _fails_the_faultless(standard, formula, tried):
            message = say("a faultless instrument does not meet this requirement; check < and >")
            yield SweepFinding(message, place, stops=True, sort="reversed")
        elif name := _bounded_on_one_side(formula):
            message = say("any negative {name} meets this requirement; write abs({name})", name=name)
            yield SweepFinding(message, place, sort="reversed")


def _requirements(standard: Standard) -> Iterator[tuple[str, Formula]]:
    for name, rule in standard.rules.items():
        if rule.fails_instrument and not rule.when:
            yield f"rules.{name}.require", rule.require
    for name, accuracy_class in standard.classes.items():
        if accuracy_class.require:
            yield f"classes.{name}.require", accuracy_class.require


def _fails_the_faultless(standard: Standard, formula: Formula, points: Sequence[SweepPoint]) -> bool:
    names = set(inputs_of(standard, [formula]))
    if names.isdisjoint(_RESULTS) or not names <= _RESULTS | _SIZES:
        return False
    if standard.measurement.setting_unit != standard.measurement.result_unit:
        return False
    outcomes = set()
    for point in points:
        with contextlib.suppress(Missing, InputError):
            outcomes.add(Scope(standard, usual_values(standard, names, point)).holds(formula, ""))
    return outcomes == {False}


def _bounded_on_one_side(formula: Formula) -> str:
    names = [node.id for node in ast.walk(formula.tree) if isinstance(node, ast.Name)]
    for node in ast.walk(formula.tree):
        match node:
            case ast.Compare(ast.Name(name), [ast.Lt() | ast.LtE()]) if name in _SIGNED:
                if names.count(name) == 1:
                    return name
    return ""
