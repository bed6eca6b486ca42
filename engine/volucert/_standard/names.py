"""Check that every name in a standard is known where it is used, and that none rests on itself."""

import graphlib
from collections.abc import Iterator

from .._errors import Problem, not_known
from .._formula import Formula
from .._messages import placeholders
from .._quantities import units_like
from .model import Standard

MAX_CHAIN = 30
CONDITION_PARTS = ("start", "end", "min", "max", "change")
EQUIPMENT_TERMS = ("accuracy", "linearity", "repeatability", "drift")

# What the engine provides, in the order in which it becomes known.
_RECORD = {"kind", "date", "deviations"}
_READING = _RECORD | {
    "setting",
    "channel",
    "stage",
    "direction",
    "reading",
    "evaporation",
    "blank_sd",
    "blank_n",
}
_STATISTICS = _READING | {"n", "mean", "sd"}
_BUDGET = _STATISTICS | {"u_system", "u_combined", "u_single", "expanded", "k"}
_SERIES = _BUDGET | {"systematic_limit", "random_limit"}
_GROUP = _RECORD | {
    "stage",
    "settings",
    "means",
    "errors",
    "systematic_limits",
    "tested_channels",
    "linearity",
    "reversal",
}
_BY_RULE = {
    "record": _RECORD,
    "equipment": _RECORD | {"valid_until"},
    "stage": _GROUP,
    "channel": _GROUP | {"channel"},
    "series": _SERIES,
}
_STATEMENT = _RECORD | {"unmet_checks", "open_checks"}
_PROVIDED = set().union(*_BY_RULE.values(), _STATEMENT)


def problems(standard: Standard) -> list[Problem]:
    found = list(_references(standard))
    graph = _graph(standard)
    known = _declared(standard) | _PROVIDED | set(graph)
    uses = list(_uses(standard))
    for place, names, _ in uses:
        found += [Problem(not_known(name, sorted(known)), place) for name in sorted(names - known)]
    try:
        order = list(graphlib.TopologicalSorter(graph).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        return [
            *found,
            Problem(
                f"these rest on each other in a cycle: {' → '.join(cycle)}; break it",
                _place(standard, cycle[0]),
            ),
        ]
    needs: dict[str, set[str]] = {}
    chain: dict[str, int] = {}
    for name in order:
        needs[name] = ({name} & _PROVIDED).union(*(needs[other] for other in graph.get(name, ())))
        chain[name] = 1 + max((chain[other] for other in graph.get(name, ())), default=0)
        if chain[name] == MAX_CHAIN + 1:
            found.append(
                Problem(
                    f"rests on a chain of more than {MAX_CHAIN} formulas; shorten it", _place(standard, name)
                )
            )
    for place, names, available in uses:
        for name in sorted(set().union(*(needs.get(name, {name} & _PROVIDED) for name in names)) - available):
            hint = (
                ' (a rule sees a series\' values with each = "series")' if place.startswith("rules.") else ""
            )
            found.append(Problem(f'"{name}" has no value at this point{hint}', place))
    return found


def names_read(standard: Standard) -> set[str]:
    return {name for _, names, _ in _uses(standard) for name in names}


def _place(standard: Standard, name: str) -> str:
    owner = name.partition(".")[0]
    return f"{'formulas' if owner in standard.formulas else 'tables' if owner in standard.tables else 'conditions'}.{owner}"


def _declared(standard: Standard) -> set[str]:
    return {
        *standard.attributes,
        *standard.conditions,
        *(f"{name}.{part}" for name in standard.conditions for part in CONDITION_PARTS),
        *(f"{name}.{part}" for name in standard.equipment for part in (*EQUIPMENT_TERMS, "resolution")),
        *(f"limits.{name}" for name in standard.own_limits),
        *(term.stated_in for term in standard.budget.values() if term.stated_in),
    }


def _graph(standard: Standard) -> dict[str, frozenset[str]]:
    graph = {name: entry.formula.names for name, entry in standard.formulas.items()}
    graph |= {name: entry.assume.names for name, entry in standard.conditions.items() if entry.assume}
    for name, table in standard.tables.items():
        graph |= {
            f"{name}.{column}": frozenset(table.keys) for column in table.columns if column not in table.keys
        }
    return graph


def _uses(standard: Standard) -> Iterator[tuple[str, set[str], set[str]]]:
    """Each place that reads names, with the names, and with what the engine provides there."""

    def fields(place: str, entry: object, available: set[str]) -> Iterator[tuple[str, set[str], set[str]]]:
        for key, value in vars(entry).items():
            if isinstance(value, Formula):
                yield f"{place}.{key}", set(value.names), available

    for name, definition in standard.formulas.items():
        available = {"value": _READING, "error": _STATISTICS, "error_percent": _STATISTICS}.get(
            name, _PROVIDED
        )
        yield from fields(f"formulas.{name}", definition, available)
        yield f"formulas.{name}.valid", set(definition.valid), available
    for name, table in standard.tables.items():
        yield f"tables.{name}.keys", set(table.keys), _PROVIDED
    for name, condition in standard.conditions.items():
        yield from fields(f"conditions.{name}", condition, _RECORD)
    for name, term in standard.budget.items():
        yield from fields(f"budget.{name}", term, _STATISTICS)
        yield f"budget.{name}.acts_on", {term.acts_on}, _READING
    for name, limits in standard.limits.items():
        yield from fields(f"limits.{name}", limits, _BUDGET)
    for name, rule in standard.rules.items():
        yield from fields(f"rules.{name}", rule, _BY_RULE[rule.each])
    for name, statement in standard.statements.items():
        yield from fields(f"statements.{name}", statement, _STATEMENT)
        yield f"statements.{name}.text", set().union(*map(placeholders, statement.text.values())), _STATEMENT
    yield (
        "plan",
        set(standard.plan.repetitions.names).union(*(s.names for s in standard.plan.settings)),
        _RECORD,
    )
    yield "measurement.factor", set(filter(None, [standard.measurement.factor])), _READING


def _references(standard: Standard) -> Iterator[Problem]:
    taken = dict.fromkeys(_PROVIDED | {"limits", "uncertainty"}, "the engine")
    for section in ("attributes", "conditions", "equipment", "formulas", "tables"):
        for name in getattr(standard, section):
            if taken.setdefault(name, section) != section:
                yield Problem(
                    f"this name is already used by {taken[name]}; choose another", f"{section}.{name}"
                )
    layout = standard.certificate
    for name in set(layout.raw_items) - set(standard.attributes):
        yield Problem(not_known(name, standard.attributes), "certificate.raw_items")
    if layout.raw_reading_unit not in (None, *(units := units_like(standard.measurement.reading_unit))):
        yield Problem(not_known(layout.raw_reading_unit, units), "certificate.raw_reading_unit")
    if "value" not in standard.formulas:
        yield Problem(
            "missing; a standard needs the formula that turns a reading into a value", "formulas.value"
        )
    if "nominal" not in standard.attributes:
        yield Problem('missing; declare it, or extend "common/laboratory"', "attributes.nominal")
    for name, limits in standard.limits.items():
        if (limits.systematic and "error" not in standard.formulas) or (
            limits.systematic_percent and "error_percent" not in standard.formulas
        ):
            yield Problem("a systematic limit needs the formulas error and error_percent", f"limits.{name}")
    stated = [f"{name}.{part}" for name in standard.equipment for part in EQUIPMENT_TERMS]
    for name, term in standard.budget.items():
        if term.stated_in and term.stated_in not in stated and not term.stated_in.startswith("uncertainty."):
            yield Problem(
                not_known(term.stated_in, [*stated, f"uncertainty.{name}"]), f"budget.{name}.stated_in"
            )
        if term.acts_on in standard.attributes and standard.attributes[term.acts_on].choices:
            yield Problem("a term acts on a number, not on a choice", f"budget.{name}.acts_on")
    for name, attribute in standard.attributes.items():
        yield from (
            Problem(not_known(kind, standard.kinds), f"attributes.{name}.kinds")
            for kind in attribute.kinds
            if kind not in standard.kinds
        )
    for name, kind in standard.kinds.items():
        for key, choices in (
            *kind.choices.items(),
            *((key, [value]) for key, value in kind.defaults.items()),
        ):
            if key not in standard.attributes:
                yield Problem(not_known(key, standard.attributes), f"kinds.{name}")
            elif known := standard.attributes[key].choices or key in kind.choices:
                allowed = known if isinstance(known, dict) else {}
                yield from (
                    Problem(not_known(choice, allowed), f"kinds.{name}")
                    for choice in choices
                    if choice not in allowed
                )
