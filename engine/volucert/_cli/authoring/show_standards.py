"""Print standards, their differences, their faults and their trials."""

from collections.abc import Sequence

from ..._api import Standard
from ..._api.authoring.standard_files import Findings, Standards, TrialOutcome, sections_of
from ..._api.evaluating.side_by_side import as_json
from ..._ground.errors import describe, gathered
from ..._ground.messages import say
from ..._presentation.drawing.limit_pictures import limit_blocks
from ..._presentation.terminal import TextTable
from ..evaluating.show_result import show_result
from ..terminal.console import line, remark, report, t, table
from ..terminal.show_blocks import show_blocks

_TRIALS = {
    "passing": say("A record that was made up to pass"),
    "failing": say("A record that was made up to fail"),
    "failing-inspection": say("A record that fails an inspection, and has no readings"),
}


def show_list(standards: Standards, *, json: bool) -> None:
    found = standards.all()
    if not json:
        headings = ["id", say("Revision"), say("Title"), say("Kinds of instrument")]
        rows = [(one.id, one.revision, one.title, list(one.kinds)) for one in found]
        show_blocks([TextTable(headings, rows, left=[0, 2, 3])])
        return
    entries = [
        {
            "id": one.id,
            "revision": one.revision,
            "sha256": one.sha256,
            "title": t(one.title),
            "kinds": list(one.kinds),
            "shipped": standards.is_shipped(one),
        }
        for one in found
    ]
    print(as_json(entries))


def show_standard(standard: Standard, *, unconfirmed_only: bool) -> None:
    line(f"{standard.code} · {t(standard.title)}", style="bold")
    line(f"{standard.id}, revision {standard.revision}, SHA-256 {standard.sha256}")
    for title, entries in sections_of(standard, unconfirmed_only=unconfirmed_only):
        line(f"\n═══ {t(title)}", style="bold")
        for entry in entries:
            line(f"\n{entry.place}  {t(entry.title)}", style="bold")
            for key, value in entry.keys.items():
                line(f"{key}: {value}", indent=4)
            if entry.rows:
                table(entry.headings, entry.rows, indent=4)
            if entry.source:
                line(f"source: {t(entry.provenance)} {entry.source.note}".rstrip(), indent=4)
    if unconfirmed_only:
        _show_ticks(standard)
    elif drawn := list(limit_blocks(standard)):
        line(f"\n═══ {t(say('Limits by size'))}", style="bold")
        line(
            say(
                "The bars show each limit as a percentage, on a logarithmic scale. They should change smoothly."
            )
        )
        show_blocks(drawn)


def _show_ticks(standard: Standard) -> None:
    line()
    if not standard.unconfirmed:
        line(say("This standard has no unconfirmed figure."))
        return
    line(say("Put these lines in the lab file, and keep only the entries that agree with your own copy:"))
    line(f'\n[confirmed]\n"{standard.id}" = [')
    for place in standard.sources:
        if place in standard.unconfirmed:
            line(f'"{place}",', indent=4)
    line("]")


def show_changes(standards: Standards, old: str, new: str) -> None:
    changes = standards.changes(old, new)
    before, after = standards.get(old), standards.get(new)
    for sign, one in (("-", before), ("+", after)):
        line(f"{sign} {t(say('{id}, revision {revision}', id=one.id, revision=one.revision))}")
    if changes and (before.id, before.revision) == (after.id, after.revision):
        line(say("The two differ, but have the same revision; raise it in the newer file."), style="bold")
    for change in changes:
        line(f"\n{change.place} ({change.how})", style="bold")
        for text in change.lost:
            line(f"- {text}", indent=2, style="red")
        for text in change.gained:
            line(f"+ {text}", indent=2, style="green")
    line()
    line(say("{count} entries differ.", count=len(changes)))
    line()
    show_blocks(standards.changed_limits(old, new))


def show_findings(found: Sequence[Findings]) -> None:
    for one in found:
        for note in one.notes:
            line(say("Note: {text}", text=describe(gathered([note]), t)))
        if not one.problems:
            line(
                say(
                    "{id}: no faults; {count} figures of worked examples agree", id=one.id, count=one.compared
                )
            )
            continue
        if one.stopping:
            report(gathered(one.stopping))
            remark(
                say(
                    "{id}: these can change a verdict, so no certificate is issued until they are corrected.",
                    id=one.id,
                )
            )
        if others := one.problems[len(one.stopping) :]:
            report(gathered(others))
        if others and one.compared is not None:
            remark(say("{id}: these do not stop a certificate from being issued.", id=one.id))


def show_trials(outcomes: Sequence[TrialOutcome]) -> None:
    for outcome in outcomes:
        line(f"═══ {t(_TRIALS[outcome.name])}", style="bold")
        show_result(outcome.result, explain=False)
        line()
        for path in outcome.files:
            line(str(path))
        line()
    for message in outcomes[0].remarks:
        remark(message)
    first = outcomes[0].result
    if first.standard.unconfirmed:
        line(
            say(
                "These records treat every unconfirmed figure as confirmed. In a lab, such a figure affects a verdict only after the lab has confirmed it."
            )
        )
    if first.verdict != "pass":
        line(
            say(
                "No record was found that passes. The reasons are shown above; a `typical` value for an input may help."
            )
        )
    if not any(outcome.name == "failing" for outcome in outcomes):
        line(
            say("No readings were found that fail, so no limit of this standard decides for this instrument.")
        )
