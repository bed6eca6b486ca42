"""A standard, with everything that it extends merged in."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from pydantic import Field, PrivateAttr
from pydantic.json_schema import SkipJsonSchema

from .._ground.quantities import dimension, size_of
from .._ground.validation import Format, Model, String, Whole
from . import provided
from .entry_types import Name, Source, Words
from .overlays import Overlay
from .sections import (
    COLUMNS,
    AccuracyClass,
    Attribute,
    Cause,
    Condition,
    Coverage,
    Declared,
    Definition,
    DocumentKind,
    EquipmentRole,
    Example,
    Fit,
    InspectionItem,
    Kind,
    Layout,
    LimitSet,
    MeasuredQuantity,
    Observation,
    Plan,
    Rounding,
    Rule,
    Statement,
    Term,
    TypedInput,
)
from .sections.judgement import DecisionRule, FurtherResult, Intended, Summary
from .standard_file import StandardFile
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
    measurement: MeasuredQuantity
    kinds: dict[Name, Kind] = Field(min_length=1, max_length=MAX_ENTRIES)
    attributes: dict[Name, Attribute] = Field({}, max_length=MAX_ENTRIES)
    conditions: dict[Name, Condition] = Field({}, max_length=MAX_ENTRIES)
    observations: dict[Name, Observation] = Field({}, max_length=MAX_ENTRIES)
    inspections: dict[Name, InspectionItem] = Field({}, max_length=MAX_ENTRIES)
    equipment: dict[Name, EquipmentRole] = Field({}, max_length=MAX_ENTRIES)
    own_limits: dict[Name, Declared] = Field({}, max_length=MAX_ENTRIES)
    formulas: dict[Name, Definition] = Field(max_length=MAX_ENTRIES)
    tables: dict[Name, Table] = Field({}, max_length=MAX_ENTRIES)
    typed_inputs: dict[Name, TypedInput] = Field({}, max_length=MAX_ENTRIES)
    budget: dict[Name, Term] = Field({}, max_length=MAX_ENTRIES)
    coverage: Coverage
    rounding: Rounding
    limits: dict[Name, LimitSet] = Field({}, max_length=MAX_ENTRIES)
    rules: dict[Name, Rule] = Field({}, max_length=MAX_ENTRIES)
    decision: DecisionRule | None = None
    results: dict[Name, FurtherResult] = Field({}, max_length=MAX_ENTRIES)
    summaries: dict[Name, Summary] = Field({}, max_length=MAX_ENTRIES)
    intended: dict[Name, Intended] = Field({}, max_length=MAX_ENTRIES)
    classes: dict[Name, AccuracyClass] = Field({}, max_length=MAX_ENTRIES)
    causes: dict[Name, Cause] = Field({}, max_length=MAX_ENTRIES)
    documents: dict[Name, DocumentKind] = Field({}, max_length=MAX_ENTRIES)
    statements: dict[Name, Statement] = Field({}, max_length=MAX_ENTRIES)
    fit: Fit | None = None
    plan: Plan
    certificate: Layout
    examples: list[Example] = Field([], max_length=50)

    # Written when the files are merged, and never by an author.
    overlays: SkipJsonSchema[list[Overlay]] = Field([], max_length=MAX_ENTRIES)
    kept_safeguards: SkipJsonSchema[list[Name]] = []
    _resolved: dict[str, Any] = PrivateAttr(default_factory=dict)
    _own_files: list[StandardFile] = PrivateAttr(default_factory=list)

    @property
    def own_files(self) -> list[StandardFile]:
        """The lab's own among those that it was merged from. A standard that a certificate embeds has none."""
        return self._own_files

    @cached_property
    def own_content(self) -> str:
        """A hash of what the lab's own files say. An upgrade leaves it alone. Empty for a shipped standard."""
        # Comments and worked examples decide nothing. The order of entries does.
        own = [
            {key: value for key, value in file.data.items() if key != "examples"} for file in self.own_files
        ]
        return hashlib.sha256(json.dumps(own, default=str).encode()).hexdigest() if own else ""

    @property
    def as_written(self) -> Mapping[str, Any]:
        """The merged files' own keys."""
        return self._resolved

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
            for name in (
                "conditions",
                "formulas",
                "tables",
                "budget",
                "limits",
                "inspections",
                "rules",
                "results",
                "classes",
                "documents",
            )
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

    @cached_property
    def declared(self) -> dict[str, Definition | Condition | Attribute | Observation]:
        """The entries that give a name its title and unit."""
        return {**self.observations, **self.attributes, **self.conditions, **self.formulas}

    def unit_of(self, name: str) -> str:
        if name in self.declared and name != "value":
            return self.declared[name].unit
        if name in ("reading", "evaporation"):
            return self.measurement.reading_unit
        return self.measurement.result_unit

    @cached_property
    def working_units(self) -> dict[str, str]:
        """By dimension, where the formulas work in another unit than the base unit, such as metres."""
        units = [entry.unit for entry in self.declared.values()]
        return {dimension(unit): unit for unit in units if size_of(unit) != 1}

    @cached_property
    def only_for_further_results(self) -> frozenset[str]:
        """The names that a further result rests on, and the main one does not."""
        return frozenset(self.rests_on(one.of for one in self.results.values()) - self.rests_on(["value"]))

    @cached_property
    def own_columns(self) -> list[str]:
        """The columns that the standard's own formulas and observations fill."""
        listed = [name for table in self.certificate.tables for name in table if name not in COLUMNS]
        return list(dict.fromkeys([*listed, *self.observations]))

    @cached_property
    def reads(self) -> dict[str, frozenset[str]]:
        """The names that each formula, assumption and table column reads directly."""
        graph = {name: entry.formula.names for name, entry in self.formulas.items()}
        for name, condition in self.conditions.items():
            if condition.assume:
                graph[name] = condition.assume.names
        for name, table in self.tables.items():
            for column in table.columns:
                if column not in table.keys:
                    graph[f"{name}.{column}"] = frozenset(table.keys)
        return graph

    def rests_on(self, names: Iterable[str]) -> set[str]:
        """These names, and all that they read."""
        found, waiting = set(), list(names)
        while waiting:
            name = waiting.pop()
            if name not in found:
                found.add(name)
                waiting += self.reads.get(name, ())
        return found

    @cached_property
    def same_for_every_series(self) -> frozenset[str]:
        """The formulas and look-ups that read nothing of a series."""
        of_a_series = (provided.ALL - provided.RECORD).union(self.observations)

        def reads_a_series(name: str) -> bool:
            return any(
                read in of_a_series or read.partition(".")[0] in self.observations
                for read in self.rests_on([name])
            )

        return frozenset(name for name in self.reads if not reads_a_series(name))

    @cached_property
    def corrects_evaporation(self) -> bool:
        return "evaporation" in self.rests_on(["value"])

    @cached_property
    def delivery_rules(self) -> frozenset[str]:
        """The rules that hold for each delivery: those that say so, and those that read one delivery's value."""
        observed = [name for name, one in self.observations.items() if one.per == "delivery"]
        of_a_delivery = {"value", "reading", *observed}
        found = set()
        for name, rule in self.rules.items():
            read = self.read_by(rule)
            if rule.each == "delivery" or (rule.each == "series" and read & of_a_delivery):
                found.add(f"rules.{name}")
        return frozenset(found)

    @cached_property
    def checks(self) -> dict[str, Rule]:
        """The rules by their place, after the inspections, each of which is a rule on the instrument."""
        found = {}
        for name, item in self.inspections.items():
            found[f"inspections.{name}"] = Rule(
                title=item.title,
                source=item.source,
                check=name,
                require=name,
                when=f"kind in {item.kinds}" if item.kinds else None,
                severity=item.severity,
                fails_instrument=True,
            )
        for name, further in self.results.items():
            if further.limit:
                found[f"results.{name}"] = _must_be_measured(name, further)
        for name, rule in self.rules.items():
            found[f"rules.{name}"] = rule.model_copy(update={"check": rule.check or name})
        return found

    @cached_property
    def rules_on_typed_inputs(self) -> frozenset[str]:
        """Those for which a series is worked out both ways."""
        return frozenset(place for place, rule in self.checks.items() if "mean_shift" in self.read_by(rule))

    def read_by(self, rule: Rule) -> set[str]:
        """All the names that a rule reads, directly or through formulas."""
        return self.rests_on(rule.require.names | (rule.when.names if rule.when else frozenset()))

    def layer_of(self, place: str) -> int:
        """The number of the last overlay that wrote this entry, counted from 1. It is 0 if none did."""
        layers = [number for number, overlay in enumerate(self.overlays, 1) if place in overlay.written]
        return max(layers, default=0)

    @cached_property
    def shadowed(self) -> frozenset[str]:
        """The engine's names that give way to entries of this standard."""
        return (provided.ALL - provided.RESERVED).intersection([*self.declared, *self.inspections])

    def observations_of(self, kind: str) -> dict[str, Observation]:
        return {name: one for name, one in self.observations.items() if not one.kinds or kind in one.kinds}

    def inspections_of(self, kind: str) -> dict[str, InspectionItem]:
        return {name: one for name, one in self.inspections.items() if not one.kinds or kind in one.kinds}

    @cached_property
    def attributes_of(self) -> dict[str, dict[str, Attribute]]:
        """The attributes as each kind of instrument has them."""
        return {kind: self._attributes_of(kind) for kind in self.kinds}

    def _attributes_of(self, kind: str) -> dict[str, Attribute]:
        own, found = self.kinds[kind], {}
        for name, attribute in self.attributes.items():
            if attribute.kinds and kind not in attribute.kinds:
                continue
            if name in own.choices:
                allowed = {choice: attribute.choices[choice] for choice in own.choices[name]}
                attribute = attribute.model_copy(update={"choices": allowed})
            if name in own.defaults:
                attribute = attribute.model_copy(update={"default": own.defaults[name]})
            found[name] = attribute
        return found


def _must_be_measured(name: str, further: FurtherResult) -> Rule:
    """It applies only where no series gives the result, and is then `unknown`, which rules out a pass."""
    lacking = f"not given({name}.measured)"
    return Rule(
        title=further.title,
        source=further.source,
        check=name,
        each="stage",
        when=f"({further.when.text}) and {lacking}" if further.when else lacking,
        require=f"{name}.measured",
        severity="required",
        fails_instrument=True,
    )
