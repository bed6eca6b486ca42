"""Search for values that meet a rule, and for values that do not."""

import contextlib
import math
import random
import re
from collections.abc import Sequence

from ..._ground.formula.expression import Comparison, Formula
from ..._ground.formula.values import LooseText, Missing, Value
from ..._standard.sections.judgement import Rule
from ..._standard.standard import Standard
from .edges import comparisons_in, formulas_behind, listed_values
from .made_up_values import Domain, domains, inputs_of
from .sweep_points import SweepPoint
from .tried_limits import Stopped, WatchedScope

_STARTS, _STEPS = 25, 120
_LONGEST_LIST = 400
_LEFT_OUT = 0.1  # how often a value is not recorded
_SOLVED = 0.3  # how often a value is solved for, and not guessed
_RULED_OUT = 100.0  # the distance of values for which the rule does not apply

Values = dict[str, Value]


class RuleSearch:
    """Each input is varied by itself, which allows more than real records do. So what is not found is not there."""

    def __init__(self, standard: Standard, place: str, rule: Rule, points: Sequence[SweepPoint]) -> None:
        self._standard, self._place, self._rule, self._points = standard, place, rule, points
        self._formulas = formulas_behind(standard, [*filter(None, [rule.when]), rule.require])
        self._names = inputs_of(standard, self._formulas)
        self._listed = {name: listed_values(standard, name, self._formulas) for name in self._names}
        self._random = random.Random(0)  # the same file always gives the same findings
        self.domains: dict[str, Domain] = {}
        self.ill_formed: Stopped | None = None
        self.has_applied = False

    def outcome(self, values: Values) -> bool | None:
        """None where the rule does not apply, or lacks a value."""
        scope = WatchedScope(self._standard, values)
        try:
            if self._rule.when and not scope.holds(self._rule.when, self._place):
                return None
            self.has_applied = True
            return scope.holds(self._rule.require, self._place)
        except Missing:
            return None
        except Stopped as stopped:
            self.ill_formed = stopped if stopped.is_ill_formed else self.ill_formed
            return None

    def find(self, wanted: bool) -> Values | None:
        """From a good calibration of some instrument, it keeps each change that brings the outcome no further away."""
        for _ in range(_STARTS):
            self.domains = domains(self._standard, self._names, self._random.choice(self._points))
            values = {name: domain.usual for name, domain in self.domains.items()}
            distance = math.inf
            trial = values
            for _ in range(_STEPS if self._names else 1):
                if self.outcome(trial) is wanted:
                    return trial
                if (new_distance := self._distance(trial, wanted)) <= distance:
                    values, distance = trial, new_distance
                trial = self._changed(values)
        return None

    def _compared(self, formula: Formula | None, values: Values) -> list[Comparison]:
        scope = WatchedScope(self._standard, values)
        return [
            one for part in (comparisons_in(formula) if formula else ()) for one in part.comparisons(scope)
        ]

    def _distance(self, values: Values, wanted: bool) -> float:
        if self.outcome(values) is None:
            return _RULED_OUT + sum(
                _gap(one) for one in self._compared(self._rule.when, values) if not one.holds
            )
        gaps = [_gap(one) for one in self._compared(self._rule.require, values) if one.holds is not wanted]
        return sum(gaps) if wanted else min(gaps, default=0.0)

    def _changed(self, values: Values) -> Values:
        changed = dict(values)
        for name in self._random.sample(self._names, min(len(self._names), self._random.choice((1, 1, 2)))):
            domain = self.domains[name]
            if self._random.random() < _LEFT_OUT:
                changed.pop(name, None)
            elif domain.options:
                changed[name] = self._option(name)
            elif isinstance(domain.usual, tuple):
                changed[name] = self._changed_list(name, values)
            elif self._random.random() < _SOLVED:
                changed[name] = self._solved(name, values)
            else:
                changed[name] = self._number(name, self._now(name, values), values)
        return changed

    def _now(self, name: str, values: Values) -> Value:
        return values.get(name, self.domains[name].usual)

    def _solved(self, name: str, values: Values) -> float:
        """Near where one of the comparisons turns, by a step of the secant method. A guess would miss a narrow range."""
        now, domain = self._now(name, values), self.domains[name]
        step = 1e-3 * (abs(now) or 1)
        formula = self._random.choice([*filter(None, [self._rule.when]), self._rule.require])
        here, there = (self._compared(formula, {**values, name: value}) for value in (now, now + step))
        roots = [now]
        for first, second in zip(here, there, strict=False):
            with contextlib.suppress(TypeError, ZeroDivisionError):
                before, after = first.found - first.required, second.found - second.required
                roots.append(now - before * step / (after - before))
        beside = 1 + self._random.choice((-1, 0, 1)) * 10 ** self._random.uniform(-8, -2)
        return domain.nearest(self._random.choice(roots) * beside)

    def _option(self, name: str) -> Value:
        domain = self.domains[name]
        is_free_text = domain.options == [LooseText("other")]
        texts = [LooseText(text) for text in self._listed[name] if is_free_text and isinstance(text, str)]
        return self._random.choice([*domain.options, *texts])

    def _changed_list(self, name: str, values: Values) -> tuple[Value, ...]:
        items = list(self._now(name, values))
        if isinstance(items[0], str):
            texts = [text for formula in self._formulas for text in re.findall(r"'([^']*)'", formula.text)]
            return tuple(
                LooseText(text) for text in [*texts, "other"] if self._random.random() < 0.5
            ) or tuple(items)
        new = self._number(name, self._random.choice(items), values)
        length = min(max(1, round(self._random.choice(self._numbers_in_sight(name, values)))), _LONGEST_LIST)
        choices = (
            [new, *items[1:]],
            [*items, new],
            items[1:] or items,
            [new] * len(items),
            (items * length)[:length],
        )
        return tuple(self._random.choice(choices))

    def _numbers_in_sight(self, name: str, values: Values) -> list[float]:
        found: list[Value] = [1.0, *self._listed[name], *values.values()]
        for formula in self._formulas:
            found += formula.numbers
            found += [side for one in self._compared(formula, values) for side in (one.found, one.required)]
        flat = [item for value in found for item in (value[:20] if isinstance(value, tuple) else [value])]
        return [float(item) for item in flat if isinstance(item, float)]

    def _number(self, name: str, now: float, values: Values) -> float:
        domain, chance = self.domains[name], self._random
        usual = domain.usual[0] if isinstance(domain.usual, tuple) else domain.usual
        seen = chance.choice(self._numbers_in_sight(name, values))
        sign, scale = chance.choice((-1, 1)), 10 ** chance.uniform(-4, 1)
        near = (
            seen,
            seen,
            seen * (1 + sign * scale),
            seen + sign,
            -seen,
            now + sign * seen,
            now * (1 + sign * scale),
        )
        number = chance.choice((*near, usual, domain.low, domain.high, sign * 10 ** chance.uniform(-6, 9)))
        return domain.nearest(number)


def _gap(comparison: Comparison) -> float:
    """Between 1 and 2, so that one comparison more that holds counts for most."""
    found, required = comparison.found, comparison.required
    if not isinstance(found, float) or not isinstance(required, float) or found == required:
        return 2.0
    return 1 + abs(found - required) / (abs(found) + abs(required))
