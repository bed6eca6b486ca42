"""Two people work on one folder, in any order, while transactions fail at any statement."""

import contextlib
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from office_day import CONDITIONS, LAB, NAMES, PIPETTE, approve, masses
from sqlalchemy import Engine, event
from volucert import InputError
from volucert._certificate.embedded import read_contents
from volucert._lab.calibrations.edit import Edit, edit_worksheet, input_name
from volucert._lab.calibrations.start import amend_certificate, start_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.database.audit import audit
from volucert._lab.database.backup import back_up
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._lab.database.restore import restore
from volucert._lab.reviews import steps
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace

ACTORS = st.integers(0, 1)
ANY = st.integers(0, 9)
# After so many statements that write, the transaction fails. Mostly it does not.
FAILURES = st.sampled_from([None, None, None, None, None, 0, 1, 2, 4, 7, 10])


class InjectedError(Exception):
    pass


class Calibration:
    """What the lab was told has been stored."""

    def __init__(self, readings=(), balance=None):
        self.readings, self.balance, self.number = list(readings), balance, None


class Lab(RuleBasedStateMachine):
    reached = set()

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(dir="."))
        (self.folder / "lab.toml").write_text(LAB, encoding="utf-8")
        self.actors = [Workspace(self.folder), Workspace(self.folder)]
        self.calibrations, self.balance, self.count = {}, "", 0

    @contextlib.contextmanager
    def trying(self, what, failure):
        """The rest of the block runs only if the work is accepted."""
        left = [failure]

        def fail(_connection, _cursor, statement, *_):
            if left[0] is not None and statement.startswith(("INSERT", "UPDATE")):
                left[0] -= 1
                if left[0] == -1:
                    raise InjectedError

        event.listen(Engine, "before_cursor_execute", fail)
        try:
            yield
            self.reached.add(what)
        except InjectedError:
            self.reached.add(f"{what} failed")
        except InputError:
            self.reached.add(f"{what} refused")
        finally:
            event.remove(Engine, "before_cursor_execute", fail)

    def pick(self, index):
        return list(self.calibrations.items())[-1 - index % 3 % len(self.calibrations)]

    def edit(self, actor, name, cell, **keys):
        series = self.actors[actor].worksheets.get(name).series[0]
        return not edit_worksheet(self.actors[actor], name, [Edit(input_name(series, cell), **keys)])

    @initialize()
    def begin(self):
        self.start(0, None)
        self.weigh(1, 0, 10, None)

    @rule(actor=ACTORS, failure=FAILURES)
    def start(self, actor, failure):
        self.count += 1
        with self.trying("start", failure):
            keys = PIPETTE | CONDITIONS | NAMES | {"instrument.serial": f"S-{self.count}"}
            self.calibrations[start_worksheet(self.actors[actor], keys)] = Calibration()

    @rule(actor=ACTORS, index=ANY, count=st.sampled_from([1, 10]), failure=FAILURES)
    def weigh(self, actor, index, count, failure):
        name, known = self.pick(index)
        for text in masses("100 µL")[len(known.readings) :][:count]:
            with self.trying("weigh", failure):
                assert self.edit(actor, name, len(known.readings), value=text)
                known.readings.append(text)
                known.balance = self.balance if known.balance is None else known.balance

    @rule(actor=ACTORS, index=ANY, digit=ANY, failure=FAILURES)
    def correct(self, actor, index, digit, failure):
        name, known = self.pick(index)
        with self.trying("correct", failure):
            slip = {"value": f"99.7{digit}1", "amendment": "slip", "reason": "Slip"}
            if known.readings and self.edit(
                actor, name, 0, was=self.actors[actor].worksheets.get(name).series[0].reading(0), **slip
            ):
                known.readings[0] = slip["value"]

    @rule(digit=ANY)
    def edit_the_lab_file(self, digit):
        self.balance = f"B-{digit}"
        change_lab(self.folder / "lab.toml", {("equipment", "balance", "serial"): self.balance})

    @rule(actor=ACTORS, index=ANY, failure=FAILURES)
    def submit(self, actor, index, failure):
        with self.trying("submit", failure):
            steps.submit_for_review(self.actors[actor], self.pick(index)[0])

    @rule(actor=ACTORS, index=ANY, failure=FAILURES, submit_first=st.booleans())
    def approve(self, actor, index, failure, submit_first):
        if submit_first:
            self.submit(1 - actor, index, None)
        name, known = self.pick(index)
        with self.trying("approve", failure):
            certificate = approve(self.actors[actor], name, "Reviewer")
            assert known.number in (None, certificate.number)
            known.number = certificate.number
            record = read_contents(certificate.pdf).record
            assert record.series[0].readings == list(map(float, known.readings))
            assert record.equipment["balance"].serial == known.balance

    @rule(actor=ACTORS, index=ANY, failure=FAILURES)
    def amend(self, actor, index, failure):
        if not any(known.number for known in self.calibrations.values()):
            self.approve(actor, index, None, True)
        issued = [known for known in self.calibrations.values() if known.number]
        if not issued:
            return
        original, self.count = issued[index % len(issued)], self.count + 1
        with self.trying("amend", failure):
            name = amend_certificate(self.actors[actor], original.number)
            self.calibrations[name] = Calibration(original.readings, original.balance)
            edit_worksheet(self.actors[actor], name, [Edit("certificate.reason", f"Reason {self.count}")])

    @rule(actor=ACTORS)
    def back_up_and_move_to_the_restored_folder(self, actor):
        assert back_up(self.actors[actor], self.folder / "b.zip") == []
        new = Path(tempfile.mkdtemp(dir="."))
        assert len(restore(self.folder / "b.zip", new)) == 1
        self.folder, self.actors = new, [Workspace(new), Workspace(new)]
        self.reached.add("restore")

    @invariant()
    def no_reading_is_lost(self):
        for store in (
            self.actors[0].worksheets,
            self.actors[1].worksheets,
            Workspace(self.folder).worksheets,
        ):
            assert {one.name for one in store.listed(state=None)} == set(self.calibrations)
            for name, known in self.calibrations.items():
                stored = store.get(name, closed_too=True).series[0].readings
                assert list(map(float, stored)) == list(map(float, known.readings))

    @invariant()
    def no_second_certificate(self):
        entries = lookups.find_certificates(self.actors[0].register, lookups.Query())
        assert sorted(entry.number for entry in entries) == sorted(
            one.number for one in self.calibrations.values() if one.number
        )
        assert [entry.number for entry in entries] == [f"C-{number}" for number in range(len(entries), 0, -1)]
        valid = [entry.serial for entry in entries if not entry.replaced_by]
        assert len(valid) == len(set(valid))

    @invariant()
    def no_unexplained_change(self):
        assert audit(self.actors[0].database).problems == ()
        for entry in find_entries(self.actors[0].database, HistoryFilter("calibration")):
            assert all(change.reason or entry.reason for change in entry.changes if change.before)


@pytest.mark.filterwarnings("ignore::hypothesis.errors.HypothesisWarning")
def test_nothing_is_lost_doubled_or_unexplained():
    run_state_machine_as_test(Lab, settings=settings(max_examples=12, stateful_step_count=22))
    wanted = {
        "weigh",
        "weigh failed",
        "correct",
        "correct failed",
        "approve",
        "approve failed",
        "approve refused",
        "amend",
        "restore",
    }
    assert wanted <= Lab.reached
