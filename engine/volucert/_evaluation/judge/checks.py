"""Try a standard's rules and inspections on their subjects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..._ground.formula import Comparison, Missing, Value
from ..._ground.messages import Text
from ..._standard import Scope
from ..._standard.sections import Rule
from ..calibration import Calibration
from ..measure import LineFigures
from ..measure.typed_inputs import mean_shift
from ..result_types import Status
from .judged_series import JudgedSeries
from .subjects import Subject, deliveries_of, subjects

_MOST_DELIVERIES_NAMED = 10


@dataclass(frozen=True)
class Trial:
    """A rule tried once. `compared` are the comparisons that settled it."""

    status: Status
    rests_on: frozenset[str] = frozenset()
    compared: tuple[Comparison, ...] = ()
    delivery: int | None = None


@dataclass(frozen=True)
class CheckOutcome:
    """A rule on one subject. A rule on each delivery has a trial for each that broke it.

    `explained_by` are the titles of the checks that could explain why the instrument does not meet it.
    """

    id: str
    place: str
    rule: Rule
    subject: Subject
    trials: tuple[Trial, ...]
    unconfirmed: tuple[str, ...]
    is_declared: bool
    explained_by: tuple[Text, ...] = ()

    @property
    def status(self) -> Status:
        return self.trials[0].status

    @property
    def is_required(self) -> bool:
        return self.rule.severity == "required" and not self.unconfirmed

    @property
    def shows_a_fault(self) -> bool:
        """Whether it fails the instrument."""
        return self.rule.fails_instrument and self.status == "not_met" and not self.explained_by

    @property
    def is_waivable(self) -> bool:
        return self.rule.waivable and not self.rule.fails_instrument

    @property
    def is_waived(self) -> bool:
        return self.is_declared and self.is_waivable


def run_checks(
    calibration: Calibration, series: Sequence[JudgedSeries], lines: Mapping[str, LineFigures]
) -> list[CheckOutcome]:
    rules = calibration.standard.checks
    if not series:  # nothing was weighed, so there is no procedure to check
        rules = {place: rule for place, rule in rules.items() if rule.fails_instrument}
    if calibration.record.is_returned_unweighed:
        rules = {place: rule for place, rule in rules.items() if rule.check in calibration.record.inspections}
    by_sort = {
        each: subjects(calibration, each, series, lines) for each in {rule.each for rule in rules.values()}
    }
    tried = [
        run_check(calibration, place, subject)
        for place, rule in rules.items()
        for subject in _for_each_stage(calibration, rule) or by_sort[rule.each]
    ]
    return [outcome for outcome in tried if outcome]


def _for_each_stage(calibration: Calibration, rule: Rule) -> list[Subject]:
    """Empty unless the rule is on the record's conditions, and each stage has its own."""
    standard = calibration.standard
    if not calibration.as_left or rule.each != "record":
        return []
    if not any(name.partition(".")[0] in standard.conditions for name in standard.read_by(rule)):
        return []
    return [
        Subject("record", calibration.at(stage).names, conditions_of=stage)
        for stage in ("as_found", "as_left")
    ]


def run_check(calibration: Calibration, place: str, subject: Subject) -> CheckOutcome | None:
    """None where the rule does not apply."""
    rule = calibration.standard.checks[place]
    if subject.series and place in calibration.standard.rules_on_typed_inputs:
        if not _may_apply(calibration, place, rule, subject):
            return None
        shift = mean_shift(calibration, subject.series.measurement, rule.check or "")
        subject = replace(subject, names={**subject.names, **calibration.provide({"mean_shift": shift})})
    trials = _trials(calibration, place, rule, subject)
    return _outcome(calibration, place, rule, subject, trials) if trials else None


def _may_apply(calibration: Calibration, place: str, rule: Rule, subject: Subject) -> bool:
    """Spares working a series out a second time, for a rule that its `when` rules out anyway."""
    if not rule.when or "mean_shift" in calibration.standard.rests_on(rule.when.names):
        return True
    try:
        return Scope(calibration.standard, subject.names).holds(rule.when, place)
    except Missing:
        return True


def _outcome(
    calibration: Calibration, place: str, rule: Rule, subject: Subject, trials: list[Trial]
) -> CheckOutcome:
    rests_on = {place}.union(*(trial.rests_on for trial in trials))
    check = rule.check or ""
    return CheckOutcome(
        id=check,
        place=place,
        rule=rule,
        subject=subject,
        trials=tuple(trials[:_MOST_DELIVERIES_NAMED]),
        unconfirmed=calibration.unconfirmed_among(rests_on),
        is_declared=check in calibration.record.deviations,
    )


def _trials(calibration: Calibration, place: str, rule: Rule, subject: Subject) -> list[Trial]:
    """Those that settle the check, all of one status. Empty where the rule does not apply."""
    if subject.series and place in calibration.standard.delivery_rules:
        return _on_each_delivery(calibration, place, rule, subject.series)
    trial = _try(calibration, place, rule, subject.names)
    return [trial] if trial else []


def _on_each_delivery(calibration: Calibration, place: str, rule: Rule, series: JudgedSeries) -> list[Trial]:
    tried = [
        _try(calibration, place, rule, names, number)
        for number, names in deliveries_of(calibration, series, with_errors=rule.each == "delivery")
    ]
    trials = [trial for trial in tried if trial]
    if not trials:
        return []
    rests_on = frozenset().union(*(trial.rests_on for trial in trials))
    if series.measurement.series.summary:  # it has no single deliveries to show
        return [Trial("unknown", rests_on)]
    broken = [trial for trial in trials if trial.status == "not_met"]
    if broken:
        return broken
    return [Trial("unknown" if any(trial.status == "unknown" for trial in trials) else "met", rests_on)]


def _try(
    calibration: Calibration, place: str, rule: Rule, names: Mapping[str, Value], delivery: int | None = None
) -> Trial | None:
    scope = Scope(calibration.standard, names)
    try:
        if rule.when and not scope.holds(rule.when, place):
            return None
    except Missing as missing:
        # In a strict lab, leaving a value out is no way round the rule that it would bring in.
        return Trial("unknown") if calibration.lacks_evidence(missing) else None
    behind_when, scope.used = scope.used, set()
    try:
        holds = scope.holds(rule.require, place)
    except Missing:
        return Trial("unknown", frozenset(behind_when | scope.used))
    rests_on = frozenset(behind_when | scope.used)
    # An assumed value may enter the model, but proves nothing about the room.
    if not rule.accepts_assumed and scope.assumed():
        return Trial("unknown", rests_on)
    if holds and delivery:
        return Trial("met", rests_on)
    compared = tuple(one for one in rule.require.comparisons(scope) if holds or not one.holds)
    return Trial("met" if holds else "not_met", rests_on, compared, delivery)
