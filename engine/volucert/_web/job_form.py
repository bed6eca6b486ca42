"""The fields that the workbench shows for a job: all of them come from its standard."""

from .._authoring import form
from .._authoring.form import Field
from .._evaluation import words
from .._messages import english, say
from .._quantities import units_like
from .._record import Lab
from .._standard import Catalogue, Standard
from .job import Job

UNCERTAINTY_FORMS = {
    "half_width": say("± half-width, rectangular"),
    "expanded": say("expanded, k = 2"),
    "standard": say("standard uncertainty"),
}
MODE_TITLES = {
    "net": say("Net: tared before each delivery"),
    "cumulative": say("Running, as water is added"),
    "withdrawal": say("Running, as water is drawn"),
}


def standard_of(job: Job, catalogue: Catalogue) -> Standard:
    """Also settles the job's kind and unit, which must be the standard's."""
    standard = catalogue.get(job.fields.get("standard", ""))
    for key, choices in (
        ("instrument.kind", list(standard.kinds)),
        ("unit", units_like(standard.measurement.reading_unit)),
    ):
        if job.fields.get(key) not in choices:
            job.fields[key] = choices[0]
    return standard


def sections(job: Job, standard: Standard, catalogue: Catalogue, lab: Lab) -> dict[str, list[Field]]:
    names = {
        name: say("{code}, {title}", code=one.code, title=one.title)
        for name in catalogue.files
        if (one := catalogue.get(name))
    }
    waivable = {
        rule.check or name: rule.title
        for name, rule in standard.rules.items()
        if rule.severity == "required" and not rule.fails_instrument
    }
    amendment = [
        Field("certificate.replaces", say("Replaces certificate no.")),
        Field("certificate.reason", say("Reason"), required=True),
    ]
    return {
        "instrument": [
            Field("standard", say("Standard"), "choice", required=True, choices=names),
            Field(
                "instrument.kind",
                say("Item"),
                "choice",
                required=True,
                choices={name: kind.title for name, kind in standard.kinds.items()},
            ),
            *form.attribute_fields(standard, job.fields["instrument.kind"]),
            *form.identity_fields(standard),
        ],
        "conditions": form.condition_fields(standard),
        "equipment": [
            Field(
                f"equipment.{role}",
                standard.equipment[role].title,
                "choice",
                default=None if f"equipment.{role}" in job.kept else lab.default_equipment.get(role),
                choices=choices,
            )
            for role in standard.roles
            if (
                choices := {
                    name: [one.name or name, *filter(None, [one.serial])]
                    for name, one in lab.equipment.items()
                    if one.role in ("", role)
                }
            )
        ],
        "weighing": [
            Field(
                "unit",
                say("Unit of the readings"),
                "choice",
                required=True,
                choices={unit: unit for unit in units_like(standard.measurement.reading_unit)},
            ),
            Field("mode", say("How they are taken"), "choice", required=True, choices=MODE_TITLES),
        ],
        "decision": [
            Field(
                "decision_rule", say("Decision rule"), "choice", required=True, choices=words.DECISION_RULES
            ),
            Field("guard_band", say("Guard band, in multiples of U"), "count", default=1),
            *(
                [Field("limits.systematic", say("Own limit: systematic error"), "quantity")]
                if "error" in standard.formulas
                else []
            ),
            Field("limits.random", say("Own limit: random error"), "quantity"),
            *(Field(f"limits.{name}", one.title, "quantity") for name, one in standard.own_limits.items()),
            Field("limits.source", say("Source of these limits")),
            *(
                [
                    Field(
                        "limits.adopt",
                        say("Decide by the reference limits"),
                        "choice",
                        choices={"true": say("Yes")},
                    )
                ]
                if any(one.reference_only for one in standard.limits.values())
                else []
            ),
        ],
        "terms": [Field(one.key, one.label, "uncertainty", one.unit) for one in form.term_fields(standard)],
        "deviations": [Field(f"deviations.{name}", title) for name, title in waivable.items()],
        "certificate": [
            *form.PARTICULARS,
            Field("certificate.due", say("Recalibration, as requested"), "date"),
            *(amendment if job.fields.get("certificate.replaces") else []),
        ],
    }


def describe(job: Job) -> str:
    keys = ("instrument.model", "instrument.nominal", "instrument.serial", "customer.name")
    return " · ".join(english(value) for key in keys if (value := job.fields.get(key)))
