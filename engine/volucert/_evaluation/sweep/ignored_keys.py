"""Keys and entries that a file may hold, and that then have no effect."""

import difflib
from collections.abc import Iterator

from ..._ground.messages import say
from ..._standard.misreadings import NEARLY_THE_SAME
from ..._standard.names import names_read
from ..._standard.standard import Standard
from .sweep_finding import OwnEntries, SweepFinding


def ignored_keys(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    for place, needs, stops in (*_in_inputs(standard), *_in_calculation(standard), *_in_rules(standard)):
        if place in own:
            message = say("this key has no effect without {key}; add that, or remove this", key=needs)
            yield SweepFinding(
                message if needs else say("this key has no effect here; remove it"), place, stops
            )
    yield from _left_out_entries(standard, own)
    yield from _unread_entries(standard, own)
    yield from _terms_without_effect(standard, own)
    yield from _results_without_terms(standard, own)
    yield from _classes_never_assigned(standard, own)


# A key's place, the key that it needs if there is one, and whether its author relied on it for a verdict.
_Ignored = Iterator[tuple[str, str, bool]]


def _in_inputs(standard: Standard) -> _Ignored:
    for name, attribute in standard.attributes.items():
        place = f"attributes.{name}"
        if name == "nominal" or (name == "channels" and attribute.default != 1):
            yield f"{place}.default", "", name == "channels"
        if name == "channels" and attribute.required:
            yield f"{place}.required", "", True
        if attribute.choices or attribute.type in ("text", "yes_no"):
            yield from ((f"{place}.{key}", "", False) for key in ("plausible", "typical", "unit"))
    for name, condition in standard.conditions.items():
        if not condition.assume:
            yield f"conditions.{name}.notice", "assume", False
        elif condition.required:
            yield f"conditions.{name}.assume", "required = false", False
    for name, kind in standard.kinds.items():
        for key in ("choices", "defaults"):
            for attribute_name in set(getattr(kind, key)) - set(standard.attributes_of[name]):
                yield f"kinds.{name}.{key}.{attribute_name}", f"attributes.{attribute_name}.kinds", True


def _in_calculation(standard: Standard) -> _Ignored:
    for name, table in standard.tables.items():
        if "band" not in table.keys.values():
            yield f"tables.{name}.gaps", '"band"', False
    for name, term in standard.budget.items():
        if not term.stated_in:
            yield from ((f"budget.{name}.{key}", "stated_in", True) for key in ("at_least", "mean_of"))
        if not term.standard and not term.half_width:
            yield from ((f"budget.{name}.{key}", "standard", False) for key in ("dof", "single"))
    if standard.decision and standard.decision.rule == "simple":
        yield "decision.guard_band", 'rule = "guarded"', True


def _in_rules(standard: Standard) -> _Ignored:
    for name, rule in standard.rules.items():
        place = f"rules.{name}"
        guards_a_typed_input = any(
            typed.check == (rule.check or name) for typed in standard.typed_inputs.values()
        )
        if not rule.can_cause_fail and not guards_a_typed_input:
            yield f"{place}.fail_stands_if", "can_cause_fail = true", True
        if rule.can_cause_fail and rule.each not in ("record", "series"):
            yield f"{place}.can_cause_fail", 'each = "series"', True
        if rule.improve and rule.each != "series":
            yield f"{place}.improve", 'each = "series"', False
        if rule.fails_instrument and rule.waivable:
            yield f"{place}.waivable", "fails_instrument = false", False


def _left_out_entries(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    """A shared part has entries that only some standards get. A standard's own file has none."""
    for section in ("rules", "typed_inputs", "statements"):
        for name, entry in own.of_whole_standards.written(section).items():
            if name not in getattr(standard, section) and "needs" in entry:
                message = say(
                    "this entry is left out, since something that it `needs` is not declared; correct that"
                )
                yield SweepFinding(message, f"{section}.{name}.needs", stops=section != "statements")


def _unread_entries(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    read = {name.partition(".")[0] for name in names_read(standard)} | {"value", "error", "error_percent"}
    for section in ("formulas", "tables"):
        present = set(getattr(standard, section))
        inherited = sorted(present & read - set(own.written(section)))
        for name in sorted(present & set(own.of_whole_standards.written(section)) - read):
            message = say("nothing reads this; use it in a formula, or list it in certificate.tables")
            if nearest := difflib.get_close_matches(name, inherited, 1, NEARLY_THE_SAME):
                message = say(
                    'nothing reads this; to replace the inherited "{name}", give it that name',
                    name=nearest[0],
                )
            yield SweepFinding(message, f"{section}.{name}", stops=bool(nearest))


def _terms_without_effect(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    in_model = standard.rests_on(["value"]) | standard.only_for_further_results
    for name, term in standard.budget.items():
        if f"budget.{name}.acts_on" in own and term.acts_on not in in_model:
            message = say(
                'the formula "value" does not read {name}, so this term is always 0; write acts_on = "value", and give the size in the unit of the result',
                name=term.acts_on,
            )
            yield SweepFinding(message, f"budget.{name}.acts_on", stops=True)


def _results_without_terms(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    acted_on = {term.acts_on for term in standard.budget.values()}
    for name, further in standard.results.items():
        inputs = standard.rests_on([further.of]) - standard.rests_on(["value"])
        measured = sorted(inputs & set(standard.observations))
        if f"results.{name}" in own and measured and acted_on.isdisjoint(inputs):
            message = say(
                "no term of the budget acts on {name}, so the uncertainty of this result is too small; add one",
                name=measured[0],
            )
            yield SweepFinding(message, f"results.{name}")


def _classes_never_assigned(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    for name in list(standard.classes)[:-1]:
        if f"classes.{name}" in own and not standard.classes[name].require:
            message = say("every pass gets this class, and none a later one; add `require`, or put it last")
            yield SweepFinding(message, f"classes.{name}")
