"""Start a calibration: from nothing, from a record, or after a certificate."""

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..._certificate.embedded import read_contents
from ..._evaluation import term_labels
from ..._ground.encoding import decode
from ..._ground.errors import InputError, located
from ..._ground.messages import Message, say
from ..._ground.toml_text import parse_toml
from ..._ground.validation import FORMAT, fold
from ..._record.instrument_models import find_model
from ..._record.record import SIGNATURES_LEFT_OUT
from ..equipment.fixed_equipment import equipment_of_its_own
from ..workspace import Workspace
from . import carry_over
from .key_labels import key_label
from .worksheet import from_record
from .worksheet.grid_layout import lay_out, plan_of
from .worksheet.people_named import NAME_KEYS, NAMES_LEFT_OUT
from .worksheet.worksheet import Worksheet, WorksheetSeries

OWN_LAB_USED = say("The lab file that the record names is not read; this workbench's own is used.")
# They vouched for the original, and have not seen its amendment.
_OF_THE_REVIEW = (
    "certificate.checked_by",
    "certificate.approved_by",
    "certificate.approver_title",
    "certificate.signatures",
)


def start_worksheet(
    workspace: Workspace, keys: Mapping[str, Any], *, settings: Sequence[str] = (), default_lang: str = "en"
) -> str:
    """Gives its name. `keys` are a record's, dotted or nested; `settings` are laid out besides the plan's.

    Of the last calibration it takes the way of weighing, and never a name, a place, a limit or a rule.
    """
    worksheet = Worksheet(fields=usual_fields(workspace))
    if keys.get("standard") not in (None, worksheet.fields.get("standard")):
        worksheet.fields.pop("unit", None)  # a flask's grams do not suit a pipette
    worksheet.fields["date"] = str(datetime.date.today())
    worksheet.fields.setdefault("lang", default_lang)
    _fill(workspace, worksheet, keys, settings)
    return workspace.worksheets.add(worksheet)


def usual_fields(workspace: Workspace) -> dict[str, str]:
    """Those of the calibration that was issued last."""
    last = {key: text for one in workspace.worksheets.latest("issued", 1) for key, text in one.fields.items()}
    return {key: last[key] for key in carry_over.CARRIED_OVER_FIELDS if key in last}


def fill_worksheet(
    workspace: Workspace, name: str, keys: Mapping[str, Any], *, settings: Sequence[str] = (), reason: object
) -> None:
    """An empty value clears its key. No reading is touched."""
    with workspace.worksheets.editing(name, reason) as worksheet:
        _fill(workspace, worksheet, keys, settings)


def _fill(
    workspace: Workspace, worksheet: Worksheet, keys: Mapping[str, Any], settings: Sequence[str]
) -> None:
    from_record.take_keys(worksheet, from_record.dotted_keys(keys), workspace.catalogue(), workspace.lab())
    lay_out(worksheet, workspace.form(worksheet).standard, settings)


def keys_like(
    workspace: Workspace, number: str, *, same_instrument: bool = False
) -> tuple[dict[str, Any], list[str]]:
    """What a certificate hands on to the next of its kind, or to its instrument's next calibration."""
    data, lang = _issued_record(workspace, number)
    standard = workspace.catalogue().get(data["standard"])
    keys, settings = carry_over.carried_over(data, workspace.lab(), standard, same_instrument=same_instrument)
    return {**keys, "lang": lang}, settings


def next_instrument(workspace: Workspace, number: str) -> str:
    """Another like that of this certificate, under the same limits and decision rule."""
    keys, settings = keys_like(workspace, number)
    return start_worksheet(workspace, keys, settings=settings)


def amend_certificate(workspace: Workspace, number: str) -> str:
    """A worksheet with all that the certificate holds, its log too, to be issued in its place."""
    data, lang = _issued_record(workspace, number)
    keys = from_record.dotted_keys(data)
    if workspace.lab().name:
        del keys["lab"]  # the lab file has the seal, and the pattern of numbers
    for key in ("certificate.reason", *_OF_THE_REVIEW):
        keys.pop(key, None)
    keys.update({"certificate.replaces": number, "lang": lang})
    worksheet, _ = _from_whole_record(workspace, keys, number)
    worksheet.equipment = {}  # the original's is kept, and no default of today joins it
    return workspace.worksheets.add(worksheet, "amendment_started", number)


def _issued_record(workspace: Workspace, number: str) -> tuple[dict[str, Any], str]:
    contents = read_contents(workspace.register.get(number).pdf)
    return contents.record_data(), contents.lang


def open_record(workspace: Workspace, content: bytes, file_name: str, lang: str) -> tuple[str, list[Message]]:
    with located(file=file_name):
        keys = from_record.dotted_keys(parse_toml(decode(content).text))
        return start_from_keys(workspace, {**keys, "lang": lang}, file_name)


def start_from_keys(
    workspace: Workspace, keys: dict[str, Any], origin: str, *, lay_out_if_empty: bool = False
) -> tuple[str, list[Message]]:
    """From a record's dotted keys. Its series may have no readings yet."""
    left_out = []
    if workspace.user and keys.get("certificate.replaces"):
        message = say(
            "in a laboratory with users, start an amendment from its certificate, so that it keeps who did the work"
        )
        raise InputError(message, "certificate.replaces")
    if keys.pop("certificate.signatures", None):
        left_out.append(SIGNATURES_LEFT_OUT)
    if workspace.user and from_record.leave_out(keys, NAME_KEYS):
        left_out.append(NAMES_LEFT_OUT)
    if workspace.user and from_record.leave_out(keys, from_record.lab_keys_among(keys)):
        left_out.append(OWN_LAB_USED)
    has_own_log = bool(keys.get("log"))
    worksheet, remarks = _from_whole_record(workspace, keys, origin)
    if workspace.user and has_own_log:
        worksheet.log = [entry.model_copy(update={"imported": True}) for entry in worksheet.log]
        left_out.append(
            say(
                "The record's log is kept, and marked as imported: its names and times are not authenticated."
            )
        )
    if lay_out_if_empty and not worksheet.series:
        lay_out(worksheet, workspace.form(worksheet).standard)
    return workspace.worksheets.add(worksheet, "opened", origin), [
        *remarks,
        *left_out,
        *equipment_of_its_own(worksheet, workspace.lab()),
    ]


def _from_whole_record(
    workspace: Workspace, keys: dict[str, Any], origin: str
) -> tuple[Worksheet, list[Message]]:
    if "standard" not in keys:
        raise InputError(say("missing; is this file a record?"), "standard")
    keys = {**_of_its_model(workspace, keys), **keys}
    if not keys.get("instrument.kind"):
        raise InputError(say("missing; add it"), "instrument.kind")
    remarks = []
    if isinstance(keys.get("lab"), str):
        del keys["lab"]
        remarks.append(OWN_LAB_USED)
    if keys.get("format") == FORMAT:
        del keys["format"]
    if [keys.pop(key) for key in ("certificate.number", "certificate.issued") if key in keys]:
        remarks.append(say("The record's own number and date of issue are left out: issuing gives new ones."))
    series, log = keys.pop("series", []), keys.pop("log", [])
    as_left = {key: keys.pop(key) for key in list(keys) if key.startswith("as_left_conditions.")}
    worksheet = Worksheet(stages_apart=bool(as_left), user_name=workspace.user_name)
    from_record.take_keys(worksheet, keys, workspace.catalogue(), workspace.lab())
    added = from_record.take_series(worksheet, workspace.form(worksheet), series)
    # They have fields only once there is such a stage.
    from_record.take_keys(worksheet, as_left, workspace.catalogue(), workspace.lab())
    from_record.take_log(worksheet, log)
    if not log:
        from_record.log_as_read_from(worksheet, added, origin)
    _plan_deliveries(workspace, worksheet)
    return worksheet, remarks


def _of_its_model(workspace: Workspace, keys: Mapping[str, Any]) -> dict[str, Any]:
    """What a record may leave to the lab's list of models, since the grid depends on it."""
    model = find_model(workspace.lab().models, keys.get("instrument.maker"), keys.get("instrument.model", ""))
    return from_record.dotted_keys({"instrument": model.instrument_keys}) if model else {}


def add_readings(workspace: Workspace, name: str, data: Mapping[str, Any], file_name: str) -> list[Message]:
    """A weighing file's series, in place of empty ones. What was typed comes before what the file says."""
    keys = from_record.dotted_keys(data)
    keys.pop("format", None)
    with workspace.worksheets.editing(name, say("Read from {file}.", file=file_name)) as worksheet:
        # Once the technician has gone on to as left, that is what a file with no stage of its own holds.
        stage = max((series.stage for series in worksheet.series), default="as_found")
        listed = [{"stage": stage, **series} for series in keys.pop("series")]
        for series in listed:
            if series["stage"] == "as_left" and worksheet.attempt > 1:
                series.setdefault("attempt", worksheet.attempt)
        stages = list(dict.fromkeys(series["stage"] for series in listed))
        if accounts := keys.pop("accounts", None):
            worksheet.kept["accounts"] = [*worksheet.kept.get("accounts", []), *accounts]
        if worksheet.has_as_left_conditions and stages == ["as_left"]:
            keys = {
                re.sub(r"^conditions\.", "as_left_conditions.", key): value for key, value in keys.items()
            }
        remarks = _take_what_is_not_typed(workspace, worksheet, keys)
        worksheet.series = [series for series in worksheet.series if _stays(series, stages)]
        added = from_record.take_series(worksheet, workspace.form(worksheet), listed)
        from_record.log_as_read_from(worksheet, added, file_name)
        _plan_deliveries(workspace, worksheet)
    names = [term_labels.STAGES[stage] for stage in stages]
    return [*remarks, say("{label}: {value}", label=say("Stage"), value=names)]


def _stays(series: WorksheetSeries, stages_read: list[str]) -> bool:
    return series.used or series.stage not in stages_read


def _take_what_is_not_typed(
    workspace: Workspace, worksheet: Worksheet, keys: dict[str, Any]
) -> list[Message]:
    # These have a value from the start, so they count as chosen only once the instrument is described.
    replaceable = (
        {"date"} if worksheet.fields.get("instrument.nominal") else {"date", "standard", "instrument.kind"}
    )
    taken, remarks = {}, []
    for key, value in keys.items():
        own = worksheet.fields.get(key) or worksheet.kept.get(key)
        if not own or key in replaceable:
            taken[key] = value
        elif fold(value) != fold(own):
            remarks.append(
                say(
                    "The file's {key} is {value}; the one chosen here is used.",
                    key=key_label(key, [workspace.form(worksheet).standard]) or key,
                    value=str(value),
                )
            )
    from_record.take_keys(worksheet, taken, workspace.catalogue(), workspace.lab())
    return remarks


def _plan_deliveries(workspace: Workspace, worksheet: Worksheet) -> None:
    """For the series that may be added later."""
    if plan := plan_of(worksheet, workspace.form(worksheet).standard):
        worksheet.deliveries = plan.repetitions
