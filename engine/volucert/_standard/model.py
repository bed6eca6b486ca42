"""A standard, with everything that it extends merged in."""

import hashlib
import json
from functools import cached_property
from typing import Any

from pydantic import Field, PrivateAttr

from .._validation import Format, Model, String, Whole
from .parts import Name, Source, Words
from .sections import (
    Attribute,
    Condition,
    Coverage,
    Declared,
    Definition,
    Example,
    Fit,
    Kind,
    Layout,
    LimitSet,
    Measurement,
    Plan,
    Rounding,
    Rule,
    Statement,
    Term,
)
from .tables import Table

MAX_ENTRIES = 300
ID_PATTERN = r"^[a-z0-9][a-z0-9._-]{0,60}:[a-z0-9._-]{1,20}$"


class Standard(Model):
    """One edition of a standard. `id`, `revision`, `code` and `sha256` identify it."""

    format: Format
    id: str = Field(pattern=ID_PATTERN)
    revision: Whole = Field(ge=1)
    code: String
    title: Words
    languages: list[str] = Field(
        ["en", "zh", "ja"], description="The languages that `standards check` expects."
    )
    measurement: Measurement
    kinds: dict[Name, Kind] = Field(min_length=1, max_length=MAX_ENTRIES)
    attributes: dict[Name, Attribute] = Field({}, max_length=MAX_ENTRIES)
    conditions: dict[Name, Condition] = Field({}, max_length=MAX_ENTRIES)
    equipment: dict[Name, Declared] = Field({}, max_length=MAX_ENTRIES)
    own_limits: dict[Name, Declared] = Field({}, max_length=MAX_ENTRIES)
    formulas: dict[Name, Definition] = Field(max_length=MAX_ENTRIES)
    tables: dict[Name, Table] = Field({}, max_length=MAX_ENTRIES)
    budget: dict[Name, Term] = Field({}, max_length=MAX_ENTRIES)
    coverage: Coverage
    rounding: Rounding
    limits: dict[Name, LimitSet] = Field({}, max_length=MAX_ENTRIES)
    rules: dict[Name, Rule] = Field({}, max_length=MAX_ENTRIES)
    statements: dict[Name, Statement] = Field({}, max_length=MAX_ENTRIES)
    fit: Fit | None = None
    plan: Plan
    certificate: Layout
    examples: list[Example] = Field([], max_length=50)

    _resolved: dict[str, Any] = PrivateAttr(default_factory=dict)

    @cached_property
    def resolved_json(self) -> bytes:
        """The files' own keys, not the model's, so that a later default leaves the hash alone."""
        data = {key: value for key, value in self._resolved.items() if key != "examples"}
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.resolved_json).hexdigest()

    @cached_property
    def sources(self) -> dict[str, Source]:
        """The source of each entry that can bear on a verdict, by its place: rules.humidity."""
        sections: dict[str, dict[str, Any]] = {
            name: getattr(self, name)
            for name in ("conditions", "formulas", "tables", "budget", "limits", "rules")
        }
        found = {
            f"{section}.{name}": entry.source
            for section, entries in sections.items()
            for name, entry in entries.items()
            if entry.source
        }
        return found | {"coverage": self.coverage.source}

    @cached_property
    def unconfirmed(self) -> frozenset[str]:
        return frozenset(place for place, source in self.sources.items() if source.grade == "unconfirmed")

    @cached_property
    def roles(self) -> list[str]:
        """The equipment's roles, with that which gives the readings first."""
        return sorted(
            self.equipment, key=lambda role: self.equipment[role].unit != self.measurement.reading_unit
        )

    def unit_of(self, name: str) -> str:
        entry = self.formulas.get(name) or self.conditions.get(name) or self.attributes.get(name)
        if entry and name != "value":
            return entry.unit
        return (
            self.measurement.reading_unit
            if name in ("reading", "evaporation")
            else self.measurement.result_unit
        )

    @cached_property
    def attributes_of(self) -> dict[str, dict[str, Attribute]]:
        """The attributes as each kind of instrument has them."""
        return {kind: self._attributes_of(kind) for kind in self.kinds}

    def _attributes_of(self, kind: str) -> dict[str, Attribute]:
        own = self.kinds[kind]
        return {
            name: attribute.model_copy(
                update={
                    "choices": {
                        choice: attribute.choices[choice]
                        for choice in own.choices.get(name, attribute.choices)
                    },
                    "default": own.defaults.get(name, attribute.default),
                }
            )
            if name in own.choices or name in own.defaults
            else attribute
            for name, attribute in self.attributes.items()
            if not attribute.kinds or kind in attribute.kinds
        }
