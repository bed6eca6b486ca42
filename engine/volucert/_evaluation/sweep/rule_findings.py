"""Rules that can never fail or never be met, and rules that are the wrong way round."""

import ast
from collections.abc import Iterator, Sequence

from ..._ground.formula.expression import Formula
from ..._ground.formula.values import Value
from ..._ground.messages import say
from ..._standard.safeguards import BESIDE_A_SAFEGUARD
from ..._standard.search import found_in
from ..._standard.sections.judgement import Rule
from ..._standard.standard import Standard
from .made_up_values import Domain
from .rule_search import RuleSearch, Values
from .stopping_formulas import stop_finding
from .sweep_finding import OwnEntries, SweepFinding
from .sweep_points import SweepPoint


def rule_findings(
    standard: Standard, points: Sequence[SweepPoint], own: OwnEntries
) -> Iterator[SweepFinding]:
    for name, rule in standard.rules.items():
        place = f"rules.{name.removesuffix(BESIDE_A_SAFEGUARD)}"
        owners = {read.partition(".")[0] for read in standard.read_by(rule)}
        figures = [f"{section}.{owner}" for section in ("formulas", "tables") for owner in owners]
        is_kept_safeguard = f"{name}{BESIDE_A_SAFEGUARD}" in standard.rules
        if not is_kept_safeguard and any(
            entry in own for entry in (f"{place}.require", f"{place}.when", *figures)
        ):
            search = RuleSearch(standard, place, rule, points)
            yield from _about_rule(standard, place, rule, search)
            if not search.has_applied and not search.ill_formed and f"{place}.when" in own.of_whole_standards:
                message = say("this rule never applies; check `when`")
                yield SweepFinding(message, f"{place}.when", rule.severity == "required", "fixed_outcome")


def _about_rule(standard: Standard, place: str, rule: Rule, search: RuleSearch) -> Iterator[SweepFinding]:
    broken, met = search.find(False), search.find(True)
    stops, at = rule.severity == "required", f"{place}.require"
    if search.ill_formed:
        yield stop_finding(search.ill_formed, None)
    elif met is not None and broken is None:
        message = say("this rule can never fail; check its comparison, its figure and its unit")
        yield SweepFinding(message, at, stops, "fixed_outcome")
    elif met is None and broken is not None and not _when_picks_the_failures(rule):
        message = say("this rule can never be met; check its comparison, its figure and its unit")
        yield SweepFinding(message, at, stops, "fixed_outcome")
    elif met is not None and (name := _reversed_input(search, met)):
        message = say(
            "a poor value of {name} meets this rule, and a good one does not; check < and >", name=name
        )
        yield SweepFinding(message, at, stops, "reversed")
    if (
        rule.fails_instrument
        and not standard.decision
        and {"expanded", "systematic_limit"} <= rule.require.names
    ):
        message = say(
            "the rows of a certificate will not show this rule; to take U off the limit, use [decision]"
        )
        yield SweepFinding(message, at)


def _when_picks_the_failures(rule: Rule) -> bool:
    """A rule that is to be listed only where it is broken has its opposite in `when`."""
    return bool(rule.when and (rule.when.names & rule.require.names) - {"kind"})


def _reversed_input(search: RuleSearch, met: Values) -> str | None:
    for name, domain in search.domains.items():
        if name not in met:
            continue
        good, poor = _good_and_poor(name, domain, met)
        if (
            poor
            and search.outcome({**met, name: good}) is False
            and all(search.outcome({**met, name: one}) for one in poor)
        ):
            return name
    return None


def _good_and_poor(name: str, domain: Domain, met: Values) -> tuple[Value, list[Value]]:
    if name == "mean":
        return met.get("setting", domain.usual), [domain.high]
    if not domain.better or isinstance(domain.usual, tuple):
        return None, []
    if domain.better > 0:
        return domain.high, [domain.low]
    if name.endswith(".max"):
        return domain.low, [domain.high]
    return domain.usual / 1000, [domain.high]  # not 0, which a rule may rightly refuse


def crossed_ranges(standard: Standard, own: OwnEntries) -> Iterator[SweepFinding]:
    """As in 15 <= t >= 30."""
    for place, formula in found_in(standard, Formula):
        chains = [node.ops for node in ast.walk(formula.tree) if isinstance(node, ast.Compare)]
        for signs in chains if place in own else ():
            rises = any(isinstance(sign, ast.Lt | ast.LtE) for sign in signs)
            if rises and any(isinstance(sign, ast.Gt | ast.GtE) for sign in signs):
                message = say("the signs of this range point both ways; write it as low <= value <= high")
                yield SweepFinding(message, place, stops=True, sort="reversed")
