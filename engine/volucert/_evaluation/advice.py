"""Which term of the measuring system to improve, and to what value, for a rule to be met."""

import math
from decimal import ROUND_DOWN

from .._messages import Message, say
from .._quantities import with_unit
from .._rounding import figure, significant
from .._standard import Scope
from .._standard.sections import Rule
from .inputs import Job
from .series import Worked


def advice(job: Job, rule: Rule, place: str, worked: Worked) -> Message | None:
    budget = worked.result.uncertainty
    if not budget or not (allowed := _largest_allowed(job, rule, place, worked, budget.system)):
        return None
    ranked = sorted(
        (component for component in budget.components if component.system and component.contribution),
        key=lambda c: -c.contribution,
    )
    # The fewest terms that can do it, all shrunk by one factor.
    for count in range(1, len(ranked) + 1):
        rest = math.fsum(component.contribution**2 for component in ranked[count:])
        if rest < allowed**2:
            break
    chosen = ranked[:count]
    factor = math.sqrt((allowed**2 - rest) / math.fsum(component.contribution**2 for component in chosen))
    steps = [
        say(
            "“{term}” from {now} to {target} or less",
            term=component.title,
            now=with_unit(figure(significant(component.standard or 0.0, 2)), component.unit),
            target=with_unit(
                figure(significant((component.standard or 0.0) * factor, 2, ROUND_DOWN)), component.unit
            ),
        )
        for component in chosen
    ]
    return say("To meet it, lower the standard uncertainty of {steps}.", steps=steps)


def _largest_allowed(job: Job, rule: Rule, place: str, worked: Worked, system: float) -> float:
    """By bisection, so that it works for any wording of the rule."""
    low, high = 0.0, system
    for _ in range(40):
        middle = (low + high) / 2
        holds = Scope(job.standard, worked.values | {"u_system": middle * job.scale}).applies(
            rule.require, place
        )
        low, high = (middle, high) if holds else (low, middle)
    return low
