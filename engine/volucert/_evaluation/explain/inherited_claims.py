"""A standard's claim to its procedure or its limits does not pass to an overlay that changes them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..._ground.formula import Formula, Value
from ..._ground.messages import Message, Text, say
from ..._standard import Scope, Standard, provided
from ..._standard.sections import DocumentKind
from ..calibration import Calibration
from ..judge import Judgement
from ..result_types import Notice


@dataclass(frozen=True)
class WithheldClaim:
    """`changes` are the places, such as rules.repetitions, that rule it out."""

    words: Message | Text
    changes: tuple[str, ...]

    def notice(self, calibration: Calibration) -> Notice:
        message = say(
            "“{claim}” is not printed, because {standard} changes or removes what it rests on: {entries}.",
            claim=self.words,
            standard=calibration.standard.code,
            entries=list(self.changes),
        )
        return Notice("claim_withheld", message, on_certificate=False, at_issue=True)


@dataclass
class InheritedClaims:
    calibration: Calibration
    judgement: Judgement
    withheld: list[WithheldClaim] = field(default_factory=list)

    def withholds(
        self, place: str, when: Formula | None, names: Mapping[str, Value], words: Message | Text
    ) -> bool:
        """For a document or a statement that applies to this result."""
        standard = self.calibration.standard
        layer = standard.layer_of(place)
        if not when or layer == len(standard.overlays):
            return False

        def applies(changed: Mapping[str, Value]) -> bool:
            return Scope(standard, {**names, **self.calibration.provide(changed)}).applies(when, place)

        changes = []
        # A claim stands for a procedure with nothing against it. A statement that it fell short does not.
        counts = standard.rests_on(when.names) & provided.CHECK_COUNTS
        claims_procedure = bool(counts) and not applies(dict.fromkeys(counts, 1.0))
        claims_limits = not applies({"own_limits_used": True})
        if claims_procedure:
            changes += _changed_checks(standard, layer)
        if claims_limits:
            changes += self._changed_limits(layer)
        if claims_procedure or claims_limits:
            changes += self._changed_results(layer)
        if claims_limits and place.startswith("documents."):
            changes += _changed_awards(standard, standard.documents[place.partition(".")[2]], layer)
        if changes:
            self.withheld.append(WithheldClaim(words, tuple(dict.fromkeys(changes))))
        return bool(changes)

    def _changed_results(self, layer: int) -> list[str]:
        """The formulas and tables behind the errors."""
        places = {place for series in self.judgement.series for place in series.measurement.rests_on}
        return [place for place in sorted(places) if self.calibration.standard.layer_of(place) > layer]

    def _changed_limits(self, layer: int) -> list[str]:
        limits = [limit for series in self.judgement.series for limit in series.limits.deciding.values()]
        return ["limits"] if any(limit.layer > layer for limit in limits) else []


def _changed_checks(standard: Standard, layer: int) -> list[str]:
    """The required checks that later overlays changed or removed, and the figures that they changed under one."""
    kept = {f"rules.{name}" for name in standard.kept_safeguards}
    changes = [
        place
        for overlay in standard.overlays[layer:]
        for place in overlay.required_checks
        if place not in kept
    ]
    for place, rule in standard.checks.items():
        if rule.severity != "required" or standard.layer_of(place) > layer:
            continue
        owners = sorted({name.partition(".")[0] for name in standard.read_by(rule)})
        figures = [f"{section}.{owner}" for owner in owners for section in ("formulas", "tables")]
        changes += [figure for figure in figures if standard.layer_of(figure) > layer]
    return changes


def _changed_awards(standard: Standard, document: DocumentKind, layer: int) -> list[str]:
    """The classes that a document assigns, and its period of validity."""
    period = standard.rests_on(document.valid_months.names) if document.valid_months else ()
    places = [f"classes.{name}" for name in standard.classes] + [
        f"formulas.{name}" for name in sorted(period)
    ]
    return [place for place in places if standard.layer_of(place) > layer]
