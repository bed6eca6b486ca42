"""Check that every name in a standard is known where it is used, and that none rests on itself."""

import graphlib
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace

from .._ground.errors import Problem, not_known
from .._ground.formula import Formula
from .._ground.messages import Label, Message, placeholders
from . import provided
from .sections import Rule
from .standard import Standard

MAX_CHAIN = 30


@dataclass(frozen=True)
class Use:
    """A place that reads names, with those that the engine provides there."""

    place: str
    names: Set[str]
    available: Set[str]


def name_problems(standard: Standard) -> list[Problem]:
    known = _declared(standard) | provided.ALL | set(standard.reads)
    uses = list(_uses(standard))
    found = [Problem(_unknown(name, known), use.place) for use in uses for name in sorted(use.names - known)]
    try:
        order = list(graphlib.TopologicalSorter(standard.reads).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        fault = f"these rest on each other in a cycle: {' → '.join(cycle)}; break it"
        return [*found, Problem(fault, _place(standard, cycle[0]))]
    found += _long_chains(standard, order)
    for use in uses:
        found += _out_of_reach(standard, use)
    return found


def names_read(standard: Standard) -> set[str]:
    return {name for use in _uses(standard) for name in use.names}


def _unknown(name: str, known: Set[str]) -> Message | str:
    if name in ("error", "error_percent"):
        return f'"{name}" is not defined; add "common/error-from-setting" to extends, or define [formulas.{name}]'
    if name.lower() in ("true", "false"):
        return "write a yes-or-no name as it stands, or with not before it; for a requirement that always holds, leave the key out"
    return not_known(name, sorted(known))


def _long_chains(standard: Standard, order: list[str]) -> Iterator[Problem]:
    lengths: dict[str, int] = {}
    for name in order:
        lengths[name] = 1 + max((lengths[other] for other in standard.reads.get(name, ())), default=0)
        if lengths[name] == MAX_CHAIN + 1:
            fault = f"rests on a chain of more than {MAX_CHAIN} formulas; shorten it"
            yield Problem(fault, _place(standard, name))


def _out_of_reach(standard: Standard, use: Use) -> Iterator[Problem]:
    for name in sorted(standard.rests_on(use.names)):
        if _comes_with(standard, name) in (None, *use.available):
            continue
        fault = f'"{name}" has no value at this point'
        subjects = [
            each for each, names in provided.BY_SUBJECT.items() if _comes_with(standard, name) in names
        ]
        if f"{name}s" in use.available:
            fault += f"; here there is the list {name}s, as in min({name}s)"
        elif use.place.startswith("rules.") and subjects:
            fault += f'; for a rule that sees it, write each = "{subjects[0]}"'
        yield Problem(fault, use.place)


def _comes_with(standard: Standard, name: str) -> str | None:
    """The engine's name that must have a value for this one to have one. None if it always can."""
    owner, _, part = name.partition(".")
    if owner in standard.observations:
        return "mean" if part else "reading"
    if name in standard.declared or name in standard.inspections:
        return None
    return name if name in provided.ALL else None


def _place(standard: Standard, name: str) -> str:
    owner = name.partition(".")[0]
    if owner in standard.formulas:
        return f"formulas.{owner}"
    if owner in standard.tables:
        return f"tables.{owner}"
    return f"conditions.{owner}"


def _declared(standard: Standard) -> set[str]:
    names = {*standard.attributes, *standard.conditions, *standard.observations, *standard.inspections}
    for name in standard.conditions:
        names.update(f"{name}.{part}" for part in provided.CONDITION_PARTS)
    for name in standard.observations:
        names.update(f"{name}.{part}" for part in provided.OBSERVATION_PARTS)
    for name in standard.equipment:
        names.update(f"{name}.{part}" for part in (*provided.EQUIPMENT_TERMS, "resolution", "range"))
    names.update(f"limits.{name}" for name in standard.own_limits)
    names.update(term.stated_in for term in standard.budget.values() if term.stated_in)
    return names


def _formulas_of(place: str, entry: object, available: Set[str]) -> Iterator[Use]:
    for key, value in vars(entry).items():
        if isinstance(value, Formula):
            yield Use(f"{place}.{key}", value.names, available)


def _formulas_of_rule(place: str, rule: Rule) -> Iterator[Use]:
    """Whatever the rule is tried on, `fail_stands_if` is about one series."""
    for use in _formulas_of(place, rule, provided.BY_SUBJECT[rule.each]):
        yield replace(use, available=provided.SERIES) if use.place.endswith(".fail_stands_if") else use


def _placeholders_of(place: str, text: Label | None, available: Set[str]) -> Use:
    names = [name for wording in (text or {}).values() for name in placeholders(wording)]
    return Use(place, set(names), available)


def _uses(standard: Standard) -> Iterator[Use]:
    yield from _uses_in_calculation(standard)
    yield from _uses_in_judgement(standard)
    yield from _uses_in_documents(standard)


def _uses_in_calculation(standard: Standard) -> Iterator[Use]:
    reach = {"value": provided.READING, "error": provided.STATISTICS, "error_percent": provided.STATISTICS}
    for name, definition in standard.formulas.items():
        available = reach.get(name, provided.ALL)
        yield from _formulas_of(f"formulas.{name}", definition, available)
        yield Use(f"formulas.{name}.valid", set(definition.valid), available)
    for name, table in standard.tables.items():
        yield Use(f"tables.{name}.keys", set(table.keys), provided.ALL)
    for name, condition in standard.conditions.items():
        yield from _formulas_of(f"conditions.{name}", condition, provided.RECORD)
    for name, term in standard.budget.items():
        yield from _formulas_of(f"budget.{name}", term, provided.STATISTICS)
        yield Use(f"budget.{name}.acts_on", {term.acts_on}, provided.READING)
    for name, typed in standard.typed_inputs.items():
        yield Use(f"typed_inputs.{name}", {name}, provided.READING)
        yield from _formulas_of(f"typed_inputs.{name}", typed, provided.READING)
    if standard.measurement.factor:
        yield Use("measurement.factor", {standard.measurement.factor}, provided.READING)


def _uses_in_judgement(standard: Standard) -> Iterator[Use]:
    for name, limits in standard.limits.items():
        yield from _formulas_of(f"limits.{name}", limits, provided.BUDGET)
    for name, rule in standard.rules.items():
        yield from _formulas_of_rule(f"rules.{name}", rule)
        yield _placeholders_of(f"rules.{name}.unmet", rule.unmet, provided.RECORD)
    for name, accuracy_class in standard.classes.items():
        yield from _formulas_of(f"classes.{name}", accuracy_class, provided.SERIES)
    for name, further in standard.results.items():
        yield Use(f"results.{name}.of", {further.of}, provided.READING)
        yield from _formulas_of(f"results.{name}", further, provided.RECORD)
    for name, summary in standard.summaries.items():
        yield Use(f"summaries.{name}.columns", set(summary.columns), provided.BY_SUBJECT[summary.each])
    for name, cause in standard.causes.items():
        yield from _formulas_of(f"causes.{name}", cause, provided.CAUSE)


def _uses_in_documents(standard: Standard) -> Iterator[Use]:
    for name, document in standard.documents.items():
        yield from _formulas_of(f"documents.{name}", document, provided.DOCUMENT)
        yield _placeholders_of(f"documents.{name}.attestation", document.attestation, provided.STATEMENT)
    for name, statement in standard.statements.items():
        yield from _formulas_of(f"statements.{name}", statement, provided.STATEMENT)
        yield _placeholders_of(f"statements.{name}.text", statement.text, provided.STATEMENT)
    yield from _formulas_of("plan", standard.plan, provided.RECORD)
    for setting in standard.plan.settings:
        yield Use("plan.settings", setting.names, provided.RECORD)
    columns = [name for name in standard.own_columns if name in standard.formulas]
    yield Use("certificate.tables", set(columns), provided.SERIES)
