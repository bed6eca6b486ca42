"""Lead through a calibration at the balance: one key does whatever is due."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ...._balance import BalanceLine
from ...._ground.errors import Problem
from ...._ground.messages import say
from ...equipment.balance_claims import BalanceInUse, Taking, claim_balance, holds_balance
from ...equipment.balances import Balance, BalanceError, BalanceReading
from ...equipment.chosen_balance import chosen_link
from ...workspace import Workspace
from ..worksheet.form_sections import WorksheetForm
from ..worksheet.logbook import IncomingReading, LogPlace, log_conditions, set_aside
from ..worksheet.plan_steps import (
    Step,
    due_step,
    lacking_conditions,
    lacking_values,
    note_tip_changes,
    skipped_blank,
)
from ..worksheet.worksheet import Worksheet
from .balance_check import due_check, skip_check, take_check
from .placing_weights import place_weight

_LISTENING_SECONDS = 0.5
_PREPARATIONS = ("start", "prewet", "tip_change", "observe", "end")
_TAKEN_OVER = say(
    "another calibration took the balance over while this was weighed, so it is only in the log"
)
_MOVED_ON = say("this step was done already, perhaps in another tab; go on from what is shown now")


@dataclass(frozen=True)
class KeyOutcome:
    """`taken` is a reading, and `done` any other step. With `in_use`, another calibration has the balance."""

    signal: Literal["taken", "done", "refused"] | None = None
    problems: tuple[Problem, ...] = ()
    in_use: bool = False


def balance_of(
    workspace: Workspace, worksheet: Worksheet, form: WorksheetForm | None = None
) -> Balance | None:
    form = form or workspace.form(worksheet)
    link = chosen_link(worksheet, form.lab)
    if link is None or "balance" not in form.standard.roles:
        return None
    return workspace.balances.get(link)


def step_of(workspace: Workspace, worksheet: Worksheet, form: WorksheetForm | None = None) -> Step:
    form = form or workspace.form(worksheet)
    balance = balance_of(workspace, worksheet, form)
    return _with_check(workspace, worksheet, form, due_step(worksheet, form, connected=balance is not None))


def _with_check(workspace: Workspace, worksheet: Worksheet, form: WorksheetForm, step: Step) -> Step:
    """It comes before the start, so that it never interrupts a series."""
    if (
        step.kind != "start"
        or "balance" not in form.standard.roles
        or not due_check(workspace, worksheet, form.lab)
    ):
        return step
    link = chosen_link(worksheet, form.lab)
    return Step("check_tare" if link and link.trigger == "ask" and not worksheet.tared else "check")


def connect_balance(workspace: Workspace, name: str, taking: Taking = "own_bench") -> KeyOutcome:
    """From now on the balance, and its print key, belong to this calibration."""
    balance = balance_of(workspace, workspace.worksheets.get(name))
    if balance is None:
        return KeyOutcome()
    if refusal := _claimed(workspace, name, balance, taking):
        return refusal
    try:
        balance.connect()
        if workspace.balances.listener(balance.link) != name:
            balance.discard_waiting()
    except BalanceError as error:
        return KeyOutcome(problems=tuple(error.problems))
    _log_other_lines(workspace, name, balance)
    workspace.balances.listens(balance.link, name)
    return KeyOutcome()


def _claimed(workspace: Workspace, name: str, balance: Balance, taking: Taking) -> KeyOutcome | None:
    """Gives the refusal, if there is one."""
    try:
        claim_balance(workspace, name, balance.link, taking)
    except BalanceInUse as error:
        return KeyOutcome(problems=tuple(error.problems), in_use=True)
    return None


def open_screen(workspace: Workspace, name: str, taking: Taking = "own_bench") -> KeyOutcome:
    """The balance may have served other work since this screen was last open, so it is tared anew."""
    with workspace.worksheets.editing(name) as worksheet:
        worksheet.tared = False
    return connect_balance(workspace, name, taking)


def press_key(workspace: Workspace, name: str, step_key: str) -> KeyOutcome:
    """`step_key` names the step that the user sees, so that no press is ever taken for another."""
    worksheet = workspace.worksheets.get(name)
    form = workspace.form(worksheet)
    step, balance = step_of(workspace, worksheet, form), balance_of(workspace, worksheet, form)
    if step.key != step_key:
        # With readings already there, entering the conditions has itself ended the first step.
        return KeyOutcome("done") if step_key.startswith("start:") else _refused(Problem(_MOVED_ON))
    if step.kind in _PREPARATIONS:
        return _confirm(workspace, name, step)
    if balance is None:
        return _refused(Problem(say("type the reading, then press Enter")))
    if not holds_balance(workspace, name, balance.link):
        refusal = _claimed(workspace, name, balance, "free")
        # Taking a balance back can make a tare due.
        return replace(refusal, signal="refused") if refusal else press_key(workspace, name, step_key)
    # No lock is held while the balance settles.
    try:
        if step.kind in ("tare", "check_tare"):
            balance.tare()
            return _note_tare(workspace, name, step_key)
        if not step.takes_weight and step.kind != "check":
            return KeyOutcome()
        if balance.link.trigger == "print_key":
            return _refused(Problem(say("press the balance's print key")))
        return _store(workspace, name, balance, balance.weigh(), step_key)
    except BalanceError as error:
        _log_other_lines(workspace, name, balance)
        return _refused(*error.problems)


def _note_tare(workspace: Workspace, name: str, step_key: str) -> KeyOutcome:
    with workspace.worksheets.editing(name) as worksheet:
        if step_of(workspace, worksheet).key != step_key:
            return _refused(Problem(_MOVED_ON))
        worksheet.tared = True
    return KeyOutcome()


def await_print_key(workspace: Workspace, name: str, *, resumed: bool = False) -> KeyOutcome:
    """Waits for a moment, and is to be called again.

    A screen has `resumed` when it stayed open and only its login had ended. What was printed meanwhile is its own.
    """
    worksheet = workspace.worksheets.get(name)
    balance = balance_of(workspace, worksheet)
    if balance is None or balance.link.trigger != "print_key":
        return KeyOutcome()
    if not holds_balance(workspace, name, balance.link):
        entered, expected = worksheet.progress()
        if entered < expected:
            return connect_balance(workspace, name, "free")
        time.sleep(_LISTENING_SECONDS)  # a finished calibration takes no balance back
        return KeyOutcome()
    if workspace.balances.listener(balance.link) != name and not resumed:
        return connect_balance(workspace, name, "free")
    try:
        reading = balance.wait_for_print(_LISTENING_SECONDS)
    except BalanceError as error:
        _log_other_lines(workspace, name, balance)
        # A lost connection lasts, and is not sounded at every call.
        return KeyOutcome("refused" if balance.status.connected else None, tuple(error.problems))
    if workspace.balances.listener(balance.link) in (None, name):
        workspace.balances.listens(balance.link, name)
    return _store(workspace, name, balance, reading, None) if reading else KeyOutcome()


def skip_step(workspace: Workspace, name: str, step_key: str) -> KeyOutcome:
    """Pass over a step: the balance is tared, its check is put off, this setting gets no blank, or this series no further delivery."""
    with workspace.worksheets.editing(name) as worksheet:
        step = step_of(workspace, worksheet)
        if step.key == step_key and step.kind in ("check_tare", "check"):
            skip_check(worksheet)
            return KeyOutcome("done")
        if step.key != step_key or step.series is None:
            return _refused(Problem(_MOVED_ON))
        if step.kind == "tare":
            worksheet.tared = True
            return KeyOutcome()
        if step.kind == "blank":
            worksheet.steps_done.append(skipped_blank(step.series))
        else:
            step.series.closed = True
    return KeyOutcome("done")


def _confirm(workspace: Workspace, name: str, step: Step) -> KeyOutcome:
    with workspace.worksheets.editing(name) as worksheet:
        form = workspace.form(worksheet)
        lacking = lacking_conditions(worksheet, form) + lacking_values(form, step)
        if lacking:
            return _refused(*(Problem(say("missing; add it"), key) for key in lacking))
        _mark_done(worksheet, step)
        if step.kind in ("start", "end"):
            log_conditions(worksheet, form.conditions_of(step.stage), at_end=step.kind == "end")
        if step.kind == "end":
            note_tip_changes(worksheet, form)
    return KeyOutcome("done")


def _mark_done(worksheet: Worksheet, step: Step) -> None:
    worksheet.steps_done.append(step.key)
    # Water has evaporated in the meantime.
    worksheet.tared = False


def _store(
    workspace: Workspace, name: str, balance: Balance, reading: BalanceReading, step_key: str | None
) -> KeyOutcome:
    """With no `step_key`, the user pressed the balance's own key."""
    incoming = IncomingReading(reading.line, "balance", reading.weight, remark=balance.status.mismatch)
    with workspace.worksheets.editing(name) as worksheet:
        _set_lines_aside(worksheet, reading.set_aside)
        if not holds_balance(workspace, name, balance.link):
            set_aside(worksheet, LogPlace(), incoming, _TAKEN_OVER)
            return replace(_refused(Problem(_TAKEN_OVER)), in_use=True)
        form = workspace.form(worksheet)
        # Whoever prints before the tare was asked for has tared by hand.
        step = _with_check(
            workspace, worksheet, form, due_step(worksheet, form, connected=step_key is not None)
        )
        if step_key not in (None, step.key):
            set_aside(worksheet, LogPlace(), incoming, _MOVED_ON)
            return _refused(Problem(_MOVED_ON))
        if step.kind in ("prewet", "tip_change"):
            set_aside(worksheet, LogPlace(step.series), incoming, say("the key confirmed a preparation"))
            _mark_done(worksheet, step)
            return KeyOutcome("done")
        if step.kind == "check":
            problems = take_check(workspace, worksheet, incoming)
        else:
            problems = place_weight(worksheet, form, step if step.takes_weight else None, incoming)
    return _refused(*problems) if problems else KeyOutcome("taken")


def _log_other_lines(workspace: Workspace, name: str, balance: Balance) -> None:
    """What the balance sent in place of a weight is an observation too."""
    if lines := balance.take_set_aside():
        with workspace.worksheets.editing(name) as worksheet:
            _set_lines_aside(worksheet, lines)


def _set_lines_aside(worksheet: Worksheet, lines: Iterable[BalanceLine]) -> None:
    for line in lines:
        reason = line.reason or say("not asked for")
        set_aside(worksheet, LogPlace(), IncomingReading(line.text, "balance"), reason)


def _refused(*problems: Problem) -> KeyOutcome:
    return KeyOutcome("refused", problems)
