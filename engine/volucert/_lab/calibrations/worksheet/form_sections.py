"""The fields of a worksheet. All that depends on the instrument comes from its standard."""

from dataclasses import dataclass, replace

from ...._authoring import record_form
from ...._authoring.record_form import Field
from ...._evaluation import term_labels
from ...._evaluation.calibration.standard_terms import decision_under
from ...._ground.messages import say
from ...._ground.quantities import units_like
from ...._record import Lab
from ...._standard import Catalogue, Standard
from .modes import MODES
from .worksheet import Worksheet

UNCERTAINTY_FORMS = {
    "half_width": say("± half-width, rectangular"),
    "expanded": say("expanded, k = 2"),
    "standard": say("standard uncertainty"),
}
# They steer the work, and are no keys of the record.
OWN_KEYS = ("unit", "mode", "blank", "lang")
OPERATOR = "certificate.calibrated_by"
_BLANK = Field(
    "blank",
    say("Evaporation blank"),
    "choice",
    required=True,
    choices={"": say("Where the standard asks"), "always": say("At each setting"), "never": say("Never")},
)


@dataclass(frozen=True)
class WorksheetForm:
    standard: Standard
    lab: Lab
    sections: dict[str, list[Field]]
    # What each series, and each delivery, has besides its readings.
    per_series: list[Field]
    per_delivery: list[Field]

    @property
    def fields(self) -> list[Field]:
        return [field for fields in self.sections.values() for field in fields]

    def conditions_of(self, stage: str) -> list[Field]:
        own = self.sections["as_left_conditions"] if stage == "as_left" else []
        return own or self.sections["conditions"]

    @property
    def evaporates(self) -> bool:
        return evaporates(self.standard)


def evaporates(standard: Standard) -> bool:
    return any("evaporation" in one.formula.names for one in standard.formulas.values())


def form_of(worksheet: Worksheet, catalogue: Catalogue, lab: Lab) -> WorksheetForm:
    standard = catalogue.get(worksheet.fields.get("standard", ""))
    _settle_choice(worksheet, "instrument.kind", list(standard.kinds))
    _settle_choice(
        worksheet,
        "unit",
        [*filter(None, [standard.plan.reading_unit]), *units_like(standard.measurement.reading_unit)],
    )
    kind = worksheet.fields["instrument.kind"]

    def as_read(fields: list[Field]) -> list[Field]:
        nominal = worksheet.fields.get("instrument.nominal")
        return record_form.with_read_units(fields, standard, nominal)

    sections = {
        "instrument": _instrument(standard, kind, catalogue),
        "inspections": [
            replace(one, form="inspection") for one in record_form.inspection_fields(standard, kind)
        ],
        "service": list(record_form.SERVICE),
        "conditions": record_form.condition_fields(standard),
        "as_left_conditions": _as_left_conditions(standard) if worksheet.has_as_left_conditions else [],
        "equipment": _equipment(worksheet, standard, lab),
        "weighing": _weighing(standard),
        "blank": [_BLANK] if evaporates(standard) else [],
        "decision": _decision(standard),
        "terms": [
            Field(one.key, one.label, "uncertainty", one.unit)
            for one in as_read(record_form.term_fields(standard))
        ],
        "deviations": _deviations(standard),
        "certificate": _certificate(worksheet),
    }
    per_series = as_read(record_form.observation_fields(standard, kind, "series"))
    return WorksheetForm(
        standard,
        lab,
        sections,
        per_series,
        as_read(record_form.observation_fields(standard, kind, "delivery")),
    )


def _settle_choice(worksheet: Worksheet, key: str, choices: list[str]) -> None:
    """What was chosen under another standard may be no choice under this one."""
    if worksheet.fields.get(key) not in choices:
        worksheet.fields[key] = choices[0]


def _instrument(standard: Standard, kind: str, catalogue: Catalogue) -> list[Field]:
    known = {name: catalogue.get(name) for name in catalogue.files}
    standards = {name: say("{code}, {title}", code=one.code, title=one.title) for name, one in known.items()}
    kinds = {name: one.title for name, one in standard.kinds.items()}
    return [
        Field("standard", say("Standard"), "choice", required=True, choices=standards),
        Field("instrument.kind", say("Item"), "choice", required=True, choices=kinds),
        *record_form.attribute_fields(standard, kind),
        *record_form.identity_fields(standard),
    ]


def _as_left_conditions(standard: Standard) -> list[Field]:
    return [replace(field, key=f"as_left_{field.key}") for field in record_form.condition_fields(standard)]


def _equipment(worksheet: Worksheet, standard: Standard, lab: Lab) -> list[Field]:
    fields = []
    for role in standard.roles:
        key = f"equipment.{role}"
        choices = {
            name: [*filter(None, [one.serial]), one.name or name]
            for name, one in lab.equipment.items()
            if one.role in ("", role)
        }
        default = lab.default_equipment.get(role)
        if key in worksheet.kept or worksheet.equipment is not None:
            default = None
        if fixed := (worksheet.equipment or {}).get(role):
            choices[fixed.name] = [
                *filter(None, [fixed.entry.get("serial")]),
                fixed.entry.get("name") or fixed.name,
            ]
        if choices:
            fields.append(
                Field(key, standard.equipment[role].title, "choice", default=default, choices=choices)
            )
    return fields


def _weighing(standard: Standard) -> list[Field]:
    units = {unit: unit for unit in units_like(standard.measurement.reading_unit)}
    modes = {name: mode.title for name, mode in MODES.items()}
    return [
        Field("unit", say("Unit of the readings"), "choice", required=True, choices=units),
        Field("mode", say("How they are taken"), "choice", required=True, choices=modes),
        *(field for field in record_form.PARTICULARS if field.key == OPERATOR),
    ]


def _decision(standard: Standard) -> list[Field]:
    from_model = {"model": say("The model's")}
    rule, band = decision_under(standard, {})
    fields = [
        Field(
            "decision_rule",
            say("Decision rule"),
            "choice",
            required=True,
            default=rule,
            choices=term_labels.DECISION_RULES,
        ),
        Field("guard_band", say("Guard band, in multiples of U"), "count", default=band),
        Field("limits.from", say("Own limits"), "choice", choices=from_model),
    ]
    if "error" in standard.formulas:
        fields.append(Field("limits.systematic", say("Own limit: systematic error"), "quantity"))
    fields.append(Field("limits.random", say("Own limit: random error"), "quantity"))
    fields += [Field(f"limits.{name}", one.title, "quantity") for name, one in standard.own_limits.items()]
    fields.append(Field("limits.source", say("Source of these limits")))
    if any(one.reference_only for one in standard.limits.values()):
        label = say("Decide by the reference limits")
        fields.append(Field("limits.adopt", label, "choice", choices={"true": say("Yes")}))
    return fields


def _deviations(standard: Standard) -> list[Field]:
    waivable = {
        rule.check or name: rule.title
        for name, rule in standard.rules.items()
        if rule.severity == "required" and rule.waivable and not rule.fails_instrument
    }
    return [Field(f"deviations.{name}", title) for name, title in waivable.items()]


def _certificate(worksheet: Worksheet) -> list[Field]:
    fields = [field for field in record_form.PARTICULARS if field.key != OPERATOR]
    fields.append(Field("certificate.order", say("Order no.")))
    fields.append(Field("certificate.due", say("Recalibration, as requested"), "date"))
    if worksheet.fields.get("certificate.replaces"):
        fields.append(Field("certificate.replaces", say("Replaces certificate no.")))
        fields.append(Field("certificate.reason", say("Reason"), required=True))
    return fields
