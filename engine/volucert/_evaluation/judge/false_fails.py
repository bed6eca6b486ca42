"""A fail must not come from our own measurement. Where a check that was not met could explain it, it is inconclusive."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ..._ground.messages import Text
from ..._standard import Scope, provided
from ..budget import Derivatives
from ..calibration import Calibration
from ..measure import LineFigures
from ..measure.typed_inputs import computed_values, measured_with
from ..result_types import FAILED, Assessment
from .checks import CheckOutcome, run_check
from .judged_series import JudgedSeries, judge_series
from .subjects import Subject, deliveries_of, subjects

# Whether these series, worked out in one way or another, show the failure.
_Fails = Callable[[Sequence[JudgedSeries]], bool]


@dataclass(frozen=True)
class FalseFails:
    calibration: Calibration
    derivatives: Derivatives

    def weigh_series(self, series: JudgedSeries) -> JudgedSeries:
        if series.verdict not in FAILED:
            return series
        titles = self._explanations([series], lambda again: again[0].verdict in FAILED, each_delivery=False)
        if not titles:
            return series
        deciding = {kind: _in_doubt(one) for kind, one in series.decision.deciding.items()}
        decision = replace(series.decision, deciding=deciding, verdict="inconclusive")
        return replace(series, decision=decision, explained_by=titles)

    def weigh_check(self, outcome: CheckOutcome, lines: Mapping[str, LineFigures]) -> CheckOutcome:
        """A check of the instrument that reads the measured values can be misled as a limit can."""
        standard = self.calibration.standard
        if not outcome.shows_a_fault or not standard.read_by(outcome.rule) & provided.MEASURED:
            return outcome

        def is_not_met(again: Sequence[JudgedSeries]) -> bool:
            (subject,) = subjects(self.calibration, outcome.rule.each, again, lines)
            tried = run_check(self.calibration, outcome.place, subject)
            return tried is not None and tried.status == "not_met"

        each_delivery = outcome.place in standard.delivery_rules
        titles = self._explanations(outcome.subject.members, is_not_met, each_delivery=each_delivery)
        return replace(outcome, explained_by=titles)

    def _explanations(
        self, members: Sequence[JudgedSeries], fails: _Fails, *, each_delivery: bool
    ) -> tuple[Text, ...]:
        guards = {typed.check for typed in self.calibration.standard.typed_inputs.values()}
        unmet = {check.place: check for series in members for check in self._unmet(series)}
        of_typed = [check for check in unmet.values() if check.id in guards]
        explaining = [
            check
            for check in unmet.values()
            if check.id not in guards
            and not any(self._is_too_large(check, one, each_delivery) for one in members)
        ]
        # Each by itself and then all together, since two mistakes can each be enough.
        for suspects in (*([check] for check in of_typed), of_typed):
            if suspects and not self._fails_with_computed(members, suspects, fails):
                explaining += suspects
                break
        return tuple({check.id: check.rule.title for check in explaining}.values())

    def _unmet(self, series: JudgedSeries) -> list[CheckOutcome]:
        """The checks that can cause a failure, and that are neither met nor waived."""
        standard = self.calibration.standard
        guards = {typed.check for typed in standard.typed_inputs.values()}
        places = [
            place
            for place, rule in standard.checks.items()
            if (rule.can_cause_fail or rule.check in guards) and rule.each in ("record", "series")
        ]
        subject = Subject("series", series.names, (series,))
        tried = filter(None, (run_check(self.calibration, place, subject) for place in places))
        return [
            check
            for check in tried
            if check.status == "not_met" and check.is_required and not check.is_waived
        ]

    def _is_too_large(self, check: CheckOutcome, series: JudgedSeries, each_delivery: bool) -> bool:
        """Whether the failure is beyond what this check could explain."""
        if not check.rule.fail_stands_if:
            return False
        candidates = [series.names]
        if each_delivery:
            candidates += [names for _, names in deliveries_of(self.calibration, series, with_errors=True)]
        scopes = (Scope(self.calibration.standard, names) for names in candidates)
        return any(scope.applies(check.rule.fail_stands_if, check.place) for scope in scopes)

    def _fails_with_computed(
        self, members: Sequence[JudgedSeries], checks: Sequence[CheckOutcome], fails: _Fails
    ) -> bool:
        again = []
        for series in members:
            computed = computed_values(self.calibration, series.measurement, [check.id for check in checks])
            measurement = measured_with(self.calibration, series.measurement, computed)
            if measurement is None:
                return False
            again.append(judge_series(self.calibration, series.index, measurement, self.derivatives))
        return fails(again)


def _in_doubt(assessment: Assessment) -> Assessment:
    return replace(assessment, verdict="inconclusive") if assessment.verdict in FAILED else assessment
