"""Check that each entry of a standard points at something that the standard has."""

from collections.abc import Iterator

from .._ground.errors import Problem, not_known
from .._ground.messages import placeholders
from .._ground.quantities import dimension, size_of, units_like
from . import provided
from .sections.document_entries import COLUMNS, RAW_COLUMNS
from .standard import Standard


def reference_problems(standard: Standard) -> Iterator[Problem]:
    yield from _names_taken_twice(standard)
    yield from _essentials(standard)
    yield from _in_budget(standard)
    yield from _in_typed_inputs(standard)
    yield from _in_further_figures(standard)
    yield from _mixed_units(standard)
    yield from _in_documents(standard)
    yield from _in_kinds(standard)
    yield from _in_layout(standard)
    yield from _one_delivery_for_a_series(standard)


def _names_taken_twice(standard: Standard) -> Iterator[Problem]:
    owners = dict.fromkeys(provided.RESERVED, "the engine")
    for section in (
        "attributes",
        "conditions",
        "observations",
        "inspections",
        "equipment",
        "formulas",
        "tables",
    ):
        for name in getattr(standard, section):
            if owners.setdefault(name, section) != section:
                yield Problem(
                    f"this name is already used by {owners[name]}; choose another", f"{section}.{name}"
                )
    checks = {rule.check or name for name, rule in standard.rules.items()}
    for name in checks & set(standard.inspections):
        yield Problem("this name is already used by rules; choose another", f"inspections.{name}")


def _essentials(standard: Standard) -> Iterator[Problem]:
    if "value" not in standard.formulas:
        yield Problem(
            "missing; a standard needs the formula that turns a reading into a value", "formulas.value"
        )
    if "nominal" not in standard.attributes:
        yield Problem('missing; declare it, or extend "common/laboratory"', "attributes.nominal")
    for name, limits in standard.limits.items():
        needed = "error_percent" if limits.systematic_percent else "error"
        if (limits.systematic or limits.systematic_percent) and needed not in standard.formulas:
            fault = 'a systematic limit needs the formulas error and error_percent; define them, or extend "common/error-from-setting"'
            yield Problem(fault, f"limits.{name}")


def _in_budget(standard: Standard) -> Iterator[Problem]:
    of_equipment = [f"{role}.{part}" for role in standard.equipment for part in provided.EQUIPMENT_TERMS]
    for name, term in standard.budget.items():
        if (
            term.stated_in
            and term.stated_in not in of_equipment
            and not term.stated_in.startswith("uncertainty.")
        ):
            yield Problem(
                not_known(term.stated_in, [*of_equipment, f"uncertainty.{name}"]), f"budget.{name}.stated_in"
            )
        attribute = standard.attributes.get(term.acts_on)
        if attribute and (attribute.choices or attribute.type != "number"):
            yield Problem("a term acts on a number, not on a choice", f"budget.{name}.acts_on")


def _in_typed_inputs(standard: Standard) -> Iterator[Problem]:
    inputs = ["evaporation", *standard.attributes, *standard.conditions, *standard.observations]
    for name in standard.typed_inputs:
        if name not in inputs:
            yield Problem(not_known(name, inputs), f"typed_inputs.{name}")


def _in_further_figures(standard: Standard) -> Iterator[Problem]:
    named = [(f"results.{name}.of", one.of) for name, one in standard.results.items()]
    for name, summary in standard.summaries.items():
        named += [(f"summaries.{name}.columns", column) for column in summary.columns]
        if summary.each == "run" and not standard.plan.runs:
            yield Problem(
                "this standard has no runs; give their number as runs in [plan]", f"summaries.{name}.each"
            )
    for place, name in named:
        if name not in standard.formulas:
            yield Problem(not_known(name, standard.formulas), place)
    taken = {*standard.inspections, *(rule.check or name for name, rule in standard.rules.items())}
    for name in taken & set(standard.results):
        yield Problem("this name is already used by a check; choose another", f"results.{name}")
    if standard.plan.runs and standard.fit:
        yield Problem("a standard with a [fit] cannot have runs; remove one of the two", "plan.runs")


def _mixed_units(standard: Standard) -> Iterator[Problem]:
    """Formulas have no units, so all the values of one dimension must be in the same one."""
    measurement = standard.measurement
    of_measurement = (measurement.reading_unit, measurement.setting_unit, measurement.result_unit)
    working = {dimension(unit): unit for unit in ("°C", *of_measurement)}
    units = {
        f"{section}.{name}.unit": entry.unit
        for section in (
            "attributes",
            "conditions",
            "observations",
            "equipment",
            "formulas",
            "own_limits",
            "rules",
        )
        for name, entry in getattr(standard, section).items()
    }
    for place, unit in sorted(units.items(), key=lambda item: size_of(item[1]) != 1):
        first = working.setdefault(dimension(unit), unit)
        if size_of(first) != size_of(unit):
            yield Problem(f"formulas work in {first}; state this in that unit, not in {unit}", place)


def _in_documents(standard: Standard) -> Iterator[Problem]:
    for name, document in standard.documents.items():
        if any(placeholders(text) != {"verdict"} for text in (document.verdict_line or {}).values()):
            yield Problem("write {verdict} in it, and no other name", f"documents.{name}.verdict_line")


def _in_kinds(standard: Standard) -> Iterator[Problem]:
    removed = {place.removeprefix("kinds.") for overlay in standard.overlays for place in overlay.removed}
    for section in ("attributes", "observations", "inspections"):
        for name, entry in getattr(standard, section).items():
            for kind in set(entry.kinds) - set(standard.kinds) - removed:
                yield Problem(not_known(kind, standard.kinds), f"{section}.{name}.kinds")
    for name, kind in standard.kinds.items():
        for key in {*kind.choices, *kind.defaults}:
            attribute = standard.attributes.get(key)
            if not attribute:
                yield Problem(not_known(key, standard.attributes), f"kinds.{name}")
                continue
            named = list(kind.choices.get(key, ()))
            if attribute.choices and key in kind.defaults:
                named.append(kind.defaults[key])
            for choice in named:
                if choice not in attribute.choices:
                    yield Problem(not_known(choice, attribute.choices), f"kinds.{name}")


def _in_layout(standard: Standard) -> Iterator[Problem]:
    layout = standard.certificate
    for name in set(layout.raw_items) - set(standard.attributes):
        yield Problem(not_known(name, standard.attributes), "certificate.raw_items")
    units = units_like(standard.measurement.reading_unit)
    if layout.raw_reading_unit and layout.raw_reading_unit not in units:
        yield Problem(not_known(layout.raw_reading_unit, units), "certificate.raw_reading_unit")
    columns = [*COLUMNS, *standard.observations, *standard.formulas]
    for name in standard.own_columns:
        if name not in columns:
            yield Problem(not_known(name, columns), "certificate.tables")
    for name in set(layout.labels) - {*columns, *RAW_COLUMNS}:
        yield Problem(not_known(name, [*columns, *RAW_COLUMNS]), f"certificate.labels.{name}")


def _one_delivery_for_a_series(standard: Standard) -> Iterator[Problem]:
    """Where a whole series is meant, a delivery's value would quietly be the mean."""
    readers = {
        f"classes.{name}.require": one.require.names for name, one in standard.classes.items() if one.require
    }
    readers.update({f"causes.{name}.when": one.when.names for name, one in standard.causes.items()})
    readers["certificate.tables"] = frozenset(standard.own_columns) & set(standard.formulas)
    for place, names in readers.items():
        for name in sorted(standard.rests_on(names) & {"value", "reading"}):
            yield Problem(
                f'"{name}" is of one delivery, and this is about a series; write mean, value.min or value.max',
                place,
            )
