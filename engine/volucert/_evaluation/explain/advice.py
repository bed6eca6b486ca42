"""Which term of the measuring system to improve, and to what value, for a rule to be met."""

import math
from decimal import ROUND_DOWN

from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import figure, significant
from ..._standard import Scope
from ..calibration import Calibration
from ..judge import CheckOutcome
from ..result_types import Budget, Component


def advice(calibration: Calibration, outcome: CheckOutcome, budget: Budget) -> Message | None:
    """`budget` is in the result's unit."""
    allowed = calibration.in_result_unit(_largest_allowed(calibration, outcome))
    terms = [component for component in budget.components if component.system and component.contribution]
    if not allowed or not terms:
        return None
    terms.sort(key=lambda component: -component.contribution)
    # The fewest terms that can do it, all shrunk by one factor.
    count = next(count for count in range(1, len(terms) + 1) if _variance(terms[count:]) < allowed**2)
    factor = math.sqrt((allowed**2 - _variance(terms[count:])) / _variance(terms[:count]))
    steps = [_step(component, factor) for component in terms[:count]]
    return say("To meet it, lower the standard uncertainty of {steps}.", steps=steps)


def _variance(terms: list[Component]) -> float:
    return math.fsum(component.contribution**2 for component in terms)


def _step(component: Component, factor: float) -> Message:
    now = component.standard or 0.0
    return say(
        "“{term}” from {now} to {target} or less",
        term=component.title,
        now=with_unit(figure(significant(now, 2)), component.unit),
        target=with_unit(figure(significant(now * factor, 2, ROUND_DOWN)), component.unit),
    )


def _largest_allowed(calibration: Calibration, outcome: CheckOutcome) -> float:
    """The largest u_system that meets the rule. By bisection, so that it works for any wording."""
    names = outcome.subject.names
    low, high = 0.0, float(names["u_system"])
    for _ in range(40):
        middle = (low + high) / 2
        if Scope(calibration.standard, {**names, "u_system": middle}).applies(
            outcome.rule.require, outcome.place
        ):
            low = middle
        else:
            high = middle
    return low
