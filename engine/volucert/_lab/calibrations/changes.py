"""What an edit did to a worksheet, as the history shows it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..._evaluation import term_labels
from ..._ground.messages import say
from ..._presentation.readings.reading_log import entry_label, entry_remark
from ..._record.log import LogEntry
from ..database.chain import Change
from ..database.differences import differences
from ..equipment.fixed_equipment import equipment_changes
from .worksheet.form_sections import WorksheetForm
from .worksheet.worksheet import Worksheet, WorksheetSeries

# The keys of changes that are the ordinary course of weighing.
READING, STEP = "reading", "step"
_PARTS = {"end": say("End"), "note": say("Notes"), "form": say("Distribution")}


def field_labels(form: WorksheetForm) -> dict[str, object]:
    labels: dict[str, object] = {"lang": say("Language of the certificate")}
    labels.update({field.key: field.label for field in form.fields})
    for field in form.sections["as_left_conditions"]:
        labels[field.key] = say(
            "{title} ({details})", title=field.label, details=term_labels.STAGES["as_left"]
        )
    return labels


def labelled(change: Change, labels: Mapping[str, object]) -> Change:
    key, _, part = change.key.partition(":")
    if key not in labels:
        return change
    if part in _PARTS:
        return replace(change, label=say("{title} ({details})", title=labels[key], details=_PARTS[part]))
    return replace(change, label=labels[key])


def worksheet_changes(before: Worksheet, after: Worksheet, labels: Mapping[str, object]) -> list[Change]:
    typed = differences(before.kept | _filled(before), after.kept | _filled(after))
    changes = [replace(labelled(one, labels), reason=after.reasons.get(one.key, "")) for one in typed]
    for change in equipment_changes(before.equipment, after.equipment):
        role = ".".join(change.key.split(".")[:2])
        changes.append(replace(change, reason=after.reasons.get(role, "")))
    changes += _layout_changes(before, after)
    changes += [_logged(entry) for entry in after.log[len(before.log) :] if entry.part not in after.fields]
    return changes


def _filled(worksheet: Worksheet) -> dict[str, str]:
    return {key: text for key, text in worksheet.fields.items() if text}


def _layout_changes(before: Worksheet, after: Worksheet) -> Iterator[Change]:
    for stage, title in term_labels.STAGES.items():
        old, new = (_settings(one.series, stage) for one in (before, after))
        if old != new:
            yield Change(
                "series", old, new, say("{title} ({details})", title=say("Test volumes"), details=title)
            )
    if before.deliveries != after.deliveries:
        yield Change(
            "deliveries", str(before.deliveries or ""), str(after.deliveries), say("Number of deliveries")
        )
    was_open = {one.id for one in before.series if not one.closed}
    for series in after.series:
        if (
            series.closed
            and series.id in was_open
            and before.first_empty_cell(before.find_series(series.id)) is not None
        ):
            yield Change("ended", "", series.setting, say("Series ended early"))
    for step in after.steps_done[len(before.steps_done) :]:
        yield Change(STEP, "", "✓", _STEPS.get(step.partition(":")[0], step))


_STEPS = {
    "start": say("Room conditions at the start"),
    "end": say("Room conditions at the end"),
    "prewet": say("Tip pre-wetted"),
    "tip_change": say("Tip changed"),
    "observe": say("Further values recorded"),
    "no_blank": say("Skip the blank"),
    "no_check": say("The check of the balance was due, and was postponed"),
    "check_passed": say("Check passed"),
}


def _settings(series: list[WorksheetSeries], stage: str) -> str:
    return "; ".join(dict.fromkeys(one.setting or "–" for one in series if one.stage == stage))


def _logged(entry: LogEntry) -> Change:
    key = {"reading": READING, "condition": STEP}.get(entry.event, entry.event)
    return Change(key, entry.previous, entry.value, entry_label(entry), entry_remark(entry))
