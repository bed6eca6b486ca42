"""A field for each key of the lab file."""

from dataclasses import dataclass

from ....._ground.messages import say
from ....._lab.equipment.balances import protocol_makers
from ....._lab.settings.lab_settings import Lab, role_of
from ..form_fields import FormField

IDENTITY = (
    FormField(("name",), say("Name"), "wording", required=True),
    FormField(("address",), say("Address"), "wording"),
    FormField(("postcode",), say("Postcode")),
    FormField(("telephone",), say("Telephone")),
    FormField(("email",), say("E-mail")),
    FormField(("contact",), say("Contact"), "wording"),
    FormField(("rooms",), say("Your own rooms, one to a line"), "lines"),
    FormField(("country",), say("Country code"), hint="CN, JP, DE …"),
    FormField(("traceability",), say("Traceability statement"), "wording"),
    FormField(("accreditation",), say("Accreditation statement"), "wording"),
    FormField(("authority",), say("Legal authority to verify"), "wording"),
)
PRACTICE = (
    FormField(("strict",), say("Strict: a required check that was not recorded counts as not met"), "tick"),
    FormField(("review",), say("Review: issue only what a second person has approved"), "tick"),
)
LOGINS = (
    FormField(
        ("idle_minutes",), say("Minutes without activity before a user is logged out"), "number", hint="60"
    ),
    FormField(("password_days",), say("Days before a new password is required"), "number", hint=say("Never")),
)
CERTIFICATES = (
    FormField(
        ("number_pattern",),
        say("Pattern of certificate numbers"),
        hint=Lab.model_fields["number_pattern"].default,
    ),
    FormField(("paper",), say("Paper"), "choice", hint="A4", choices={"A4": "A4", "Letter": "Letter"}),
    FormField(
        ("form",),
        say("Form of the certificate"),
        "choice",
        hint=say("Full"),
        choices={"full": say("Full"), "compact": say("Compact")},
    ),
    FormField(("annex",), say("Print the uncertainty budget"), "yes_no", hint=say("As the form has it")),
    FormField(("chart",), say("Print the chart"), "yes_no", hint=say("As the form has it")),
    FormField(("timestamp_url",), say("Timestamp authority, for signed PDFs"), hint="https://…"),
)
PATHS = (
    FormField(("standards_dir",), say("Folder of your own standards")),
    FormField(("locales_dir",), say("Folder of your own translations")),
    FormField(("templates_dir",), say("Folder of your own templates")),
    FormField(("signing_key",), say("Signing key (PKCS#12)")),
    FormField(("fonts",), say("Further fonts, one to a line"), "lines"),
    FormField(("profiles",), say("Profiles of weighing files, one to a line"), "lines"),
)
IMAGES = {"logo": say("Logo"), "seal": say("Seal"), "accreditation_mark": say("Accreditation mark")}
_FACTORY = say("The maker's setting")


@dataclass(frozen=True)
class EquipmentFields:
    name: str
    role: str
    is_default: bool
    main: list[FormField]
    further: list[FormField]
    connection: list[FormField]
    check: list[FormField]

    @property
    def all(self) -> list[FormField]:
        return [*self.main, *self.further, *self.connection, *self.check]


def equipment_fields(lab: Lab, name: str, roles: dict[str, object], units: dict[str, str]) -> EquipmentFields:
    role = role_of(lab, name)
    unit = units.get(role, "").replace("°C", "K")
    at = ("equipment", name)
    main = [
        FormField((*at, "name"), say("Name"), "wording"),
        FormField((*at, "model"), say("Model")),
        FormField((*at, "serial"), say("Serial no.")),
        FormField((*at, "certificate"), say("Certificate no.")),
        FormField((*at, "valid_until"), say("Valid until"), "date"),
        FormField((*at, "resolution"), say("Resolution"), unit=unit),
        FormField((*at, "accuracy"), say("Accuracy"), "uncertainty", unit),
    ]
    further = [
        FormField((*at, "role"), say("Serves as"), "choice", choices=roles),
        FormField((*at, "range"), say("Range")),
        FormField((*at, "linearity"), say("Linearity"), "uncertainty", unit),
        FormField((*at, "repeatability"), say("Repeatability"), "uncertainty", unit),
        FormField((*at, "drift"), say("Drift"), "uncertainty", unit),
    ]
    connection = _connection(at) if role in ("balance", "") else []
    return EquipmentFields(
        name, role, lab.default_equipment.get(role) == name, main, further, connection, _check((*at, "check"))
    )


def _check(at: tuple[str, ...]) -> list[FormField]:
    return [
        FormField(
            (*at, "reference"), say("Reference value"), hint=say("e.g. {example}", example="20.00002 g")
        ),
        FormField((*at, "tolerance"), say("Tolerance"), hint=say("e.g. {example}", example="0.1 mg")),
        FormField((*at, "every_days"), say("Due every so many days"), "number", hint="1"),
        FormField((*at, "name"), say("Number of the check weight")),
        FormField((*at, "sd"), say("Target s of the control chart"), hint=say("As observed")),
    ]


def _connection(at: tuple[str, ...]) -> list[FormField]:
    protocols = {name: f"{maker} ({name})" for name, maker in protocol_makers().items()}
    parities = {"none": say("No parity"), "even": say("Even"), "odd": say("Odd")}
    handshakes = {
        "none": say("No handshake"),
        "xonxoff": "XON/XOFF",
        "rtscts": "RTS/CTS",
        "dsrdtr": "DSR/DTR",
    }
    triggers = {"ask": say("Volucert asks the balance"), "print_key": say("The balance's print key")}
    return [
        FormField((*at, "port"), say("Port"), hint="COM3, /dev/ttyUSB0", options="ports"),
        FormField((*at, "protocol"), say("Protocol"), "choice", choices=protocols),
        FormField(
            (*at, "trigger"), say("A reading is sent by"), "choice", hint=triggers["ask"], choices=triggers
        ),
        FormField((*at, "time_limit"), say("Longest wait for a reading"), "number", "s", hint="20"),
        FormField((*at, "baud"), say("Baud rate"), "number", hint=_FACTORY),
        FormField(
            (*at, "data_bits"), say("Data bits"), "number", hint=_FACTORY, choices={"7": "7", "8": "8"}
        ),
        FormField((*at, "parity"), say("Parity"), "choice", hint=_FACTORY, choices=parities),
        FormField(
            (*at, "stop_bits"), say("Stop bits"), "number", hint=_FACTORY, choices={"1": "1", "2": "2"}
        ),
        FormField((*at, "handshake"), say("Handshake"), "choice", hint=_FACTORY, choices=handshakes),
    ]
