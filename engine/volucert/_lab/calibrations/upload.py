"""A weighing file that was uploaded for a calibration: look at it, settle its roles, and take its readings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..._ground.errors import InputError, excerpt
from ..._ground.files import MEGABYTE, check_size, read_bytes, safe_name, write_file
from ..._ground.messages import Message, say
from ..._ground.validation import Model, String, validated
from ..._record.from_table import Draft, drafts, weighing_file
from ..._weighings import SIZE_LIMIT, TableOptions
from ..._weighings.alternatives import flag_values
from ..._weighings.questions import Question
from ..._weighings.read import WeighingFile
from ..._weighings.table_options import row_numbers
from ..settings.change_lab_file import changing_lab
from ..settings.lab_settings import change_lab, lab_keys
from ..workspace import Workspace
from .start import add_readings

_KNOWN_TO_THE_READER = ("instrument.nominal", "instrument.kind", "instrument.serial", "conditions.z_factor")
_OPTIONS = (
    "unit",
    "setting",
    "mode",
    "stage",
    "sheet",
    "across",
    "decimal",
    "encoding",
    "repeats",
    "hidden",
    "liquid",
)
OWN_WORDS = "series"
"""The choice for a column or row whose setting, channel or stage is typed in."""


class _Stored(Model):
    file: String
    choices: dict[String, String] = {}


@dataclass(frozen=True)
class Upload:
    """`choices` are named as options are, or column.B, row.5 and readings.1. There is a `draft` or an `error`."""

    name: str
    choices: Mapping[str, str]
    file: WeighingFile | None
    draft: Draft | None = None
    remarks: list[Message] = field(default_factory=list)
    error: InputError | None = None

    @property
    def ranges(self) -> dict[str, str]:
        return _ranges(self.choices)


def store_upload(workspace: Workspace, job: str, content: bytes, file_name: str) -> None:
    check_size(len(content), SIZE_LIMIT)
    with workspace.transaction():
        content_file, state_file = _files(workspace, job)
        _forget_orphans(workspace)
        write_file(content_file, content, overwrite=True)
        name = excerpt(Path(file_name.replace("\\", "/")).name[-60:]) or "upload"
        write_file(state_file, _Stored(file=name).model_dump_json().encode(), overwrite=True)


def look_at_upload(workspace: Workspace, job: str, changes: Mapping[str, str] | None = None) -> Upload:
    """Read it with the choices so far. An empty change takes a choice back."""
    with workspace.transaction():
        content_file, state_file = _files(workspace, job)
        stored = _with_changes(state_file, changes or {})
        content = read_bytes(content_file, SIZE_LIMIT)
        typed = workspace.worksheets.get(job).fields
    known = {key: typed[key] for key in _KNOWN_TO_THE_READER if typed.get(key)}
    if "serial" in stored.choices:
        known["instrument.serial"] = stored.choices["serial"]
    file = None
    try:
        file = weighing_file(
            content, stored.file, _options(stored.choices), known, workspace.lab().profiles, None
        )
        stated = {
            key: value for key, value in known.items() if key in ("instrument.nominal", "instrument.serial")
        }
        (draft,), remarks = drafts(file, stated, several=False)
    except InputError as error:
        return Upload(stored.file, stored.choices, file, error=error)
    return Upload(stored.file, stored.choices, file, draft, remarks)


def answer_upload(workspace: Workspace, job: str, changes: Mapping[str, str], number: str) -> Upload:
    """Read it as one of its question's alternatives does. They count from 0."""
    upload = look_at_upload(workspace, job, changes)
    offered = upload.error.alternatives if isinstance(upload.error, Question) else []
    if number not in map(str, range(len(offered))):
        return upload
    return look_at_upload(workspace, job, _as_choices(offered[int(number)].flags))


def _as_choices(flags: Sequence[str]) -> dict[str, str]:
    choices: dict[str, str] = {}
    for name, value in flag_values(flags):
        if name == "skip-rows":
            choices |= {f"row.{number}": "ignore" for number in row_numbers(value)}
        elif name in ("column", "row"):
            line, _, meaning = value.partition("=")
            is_a_role = meaning.isidentifier() and meaning.isascii()
            choices[f"{name}.{line}"] = meaning if is_a_role else OWN_WORDS
            choices[f"{name}_words.{line}"] = "" if is_a_role else meaning
        else:
            choices[name] = value
    return choices


def take_upload(workspace: Workspace, job: str, changes: Mapping[str, str]) -> list[Message]:
    upload = look_at_upload(workspace, job, changes)
    if upload.draft is None:
        raise _unsettled()
    with workspace.transaction():
        _with_changes(_files(workspace, job)[1], {})  # another request may have taken it meanwhile
        remarks = add_readings(workspace, job, upload.draft.data, upload.name)
        discard_upload(workspace, job)
    return [say("The readings of {file} were taken.", file=upload.name), *upload.remarks, *remarks]


def save_upload_profile(
    workspace: Workspace, job: str, changes: Mapping[str, str], name: str
) -> list[Message]:
    """As a new profile that the lab file lists; or in place of the one by which the file was read."""
    upload = look_at_upload(workspace, job, changes)
    if upload.draft is None or upload.file is None:
        raise _unsettled()
    with changing_lab(workspace):
        profile, remarks = upload.file.profile()
        used = upload.file.hints.profile
        if used and used.path:
            write_file(used.path, profile.toml().encode(), overwrite=True)
            return [say("Saved the profile {file}.", file=used.name), *remarks]
        if not profile.has_headings:
            raise InputError(say("this file has no headings, by which a profile could know the next one"))
        path = _new_profile_file(workspace, name)
        write_file(path, profile.toml().encode())
        listed = lab_keys(workspace.lab_file).get("profiles", [])
        entry = path.relative_to(workspace.folder).as_posix()
        remarks += change_lab(workspace.lab_file, {("profiles",): [*listed, entry]})
    return [say("Saved the profile {file}.", file=entry), *remarks]


def discard_upload(workspace: Workspace, job: str) -> None:
    for path in _files(workspace, job):
        path.unlink(missing_ok=True)


def _unsettled() -> InputError:
    return InputError(say("answer the question about this file first"))


def _new_profile_file(workspace: Workspace, name: str) -> Path:
    if not name.strip():
        raise InputError(say("missing; add it"), "profile_name")
    path = workspace.folder / "profiles" / f"{safe_name(name.removesuffix('.toml'))}.toml"
    if path.exists():
        raise InputError(say("there is a profile of this name; choose another"), "profile_name")
    return path


def _files(workspace: Workspace, job: str) -> tuple[Path, Path]:
    workspace.worksheets.get(job)  # only an open calibration's name may become a path
    folder = workspace.folder / "uploads"
    return folder / f"{job}.data", folder / f"{job}.json"


def _forget_orphans(workspace: Workspace) -> None:
    """Copies that were left when their calibration was issued or discarded."""
    for ending in ("data", "json"):
        for path in (workspace.folder / "uploads").glob(f"{'[0-9a-f]' * 12}.{ending}"):
            if not workspace.worksheets.has(path.stem):
                path.unlink(missing_ok=True)


def _with_changes(path: Path, changes: Mapping[str, str]) -> _Stored:
    try:
        stored = _Stored.model_validate_json(read_bytes(path, MEGABYTE))
    except ValueError:
        raise InputError(
            say("no file is waiting here; go back to the calibration, and choose it again")
        ) from None
    choices = {key: value.strip() for key, value in {**stored.choices, **changes}.items() if value.strip()}
    if choices.get("sheet") != stored.choices.get("sheet"):
        choices = {key: value for key, value in choices.items() if "." not in key}
    if choices == stored.choices:
        return stored
    changed = validated(_Stored, {"file": stored.file, "choices": choices})
    content = changed.model_dump_json().encode()
    check_size(len(content), MEGABYTE)
    write_file(path, content, overwrite=True)
    return changed


def _options(choices: Mapping[str, str]) -> TableOptions:
    given: dict[str, object] = {name: choices[name] for name in _OPTIONS if name in choices}
    if ranges := _ranges(choices):
        given["readings"] = list(ranges.values())
    else:
        given["columns"] = _meanings(choices, "column")
    given["rows"] = _meanings(choices, "row")
    return validated(TableOptions, given)


def _ranges(choices: Mapping[str, str]) -> dict[str, str]:
    return {key: cells for key, cells in choices.items() if key.startswith("readings.")}


def _meanings(choices: Mapping[str, str], kind: str) -> dict[str, str]:
    meanings = {}
    for key, choice in choices.items():
        prefix, _, name = key.partition(".")
        meaning = choices.get(f"{kind}_words.{name}", "") if choice == OWN_WORDS else choice
        if prefix == kind and meaning:
            meanings[name] = meaning
    return meanings
