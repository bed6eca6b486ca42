"""Which shared entries a standard gets: those whose inputs it has, and every safeguard that cannot be waived."""

from typing import Any

from .overlays import does_the_same
from .standard_file import shipped_part, table_in

# Ends the name of an overlay's version of a safeguard, which applies beside ours.
BESIDE_A_SAFEGUARD = "_of_overlay"
_DECLARING = ("attributes", "conditions", "observations", "equipment", "formulas", "tables")
# In this order, since a rule may need a typed input.
_CONDITIONAL = ("typed_inputs", "rules", "statements")


def with_safeguards(merged: dict[str, Any], removed: set[str]) -> dict[str, Any]:
    """`removed` are the places that the files removed. A changed safeguard is kept too: it may be stricter."""
    if not isinstance(merged.get("rules", {}), dict):
        return merged
    rules, kept = dict(table_in(merged, "rules")), []
    declared = _declared(merged)
    for name, safeguard in shipped_part("common/safeguards")["rules"].items():
        own = rules.get(name)
        if safeguard.get("waivable", True) or not _needs(safeguard) <= declared:
            continue
        if does_the_same(own, safeguard):
            continue
        if isinstance(own, dict):
            rules[name + BESIDE_A_SAFEGUARD] = {"check": name, **own}
        if own is not None or f"rules.{name}" in removed:
            kept.append(name)
        rules[name] = safeguard
    return merged | {"rules": rules} | ({"kept_safeguards": kept} if kept else {})


def without_unfit_entries(merged: dict[str, Any]) -> dict[str, Any]:
    """Leave out each entry whose `needs` the standard does not declare."""
    fitting = dict(merged)
    for section in _CONDITIONAL:
        declared, entries = _declared(fitting), table_in(fitting, section)
        if entries:
            fitting[section] = {name: entry for name, entry in entries.items() if _needs(entry) <= declared}
    return fitting


def _declared(merged: dict[str, Any]) -> set[str]:
    names = {name for section in _DECLARING for name in table_in(merged, section)}
    names.update(f"rules.{name}" for name in table_in(merged, "rules"))
    names.update(f"plan.{key}" for key in table_in(merged, "plan"))
    typed = table_in(merged, "typed_inputs")
    names.update(f"mean_shift.{table_in(typed, name).get('check', 'typed_inputs')}" for name in typed)
    return names


def _needs(entry: object) -> set[str]:
    needs = entry.get("needs") if isinstance(entry, dict) else None
    return set(map(str, needs)) if isinstance(needs, list) else set()
