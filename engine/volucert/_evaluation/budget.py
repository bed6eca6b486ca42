"""The GUM uncertainty budget of one series."""

import math
from dataclasses import dataclass

from .._errors import TOP, InputError, located
from .._formula import Missing, compare
from .._messages import say
from .._quantities import dimension
from .._record.equipment import DIVISORS
from .._standard import Scope
from .._standard.sections import Term
from .inputs import Job
from .measure import Measured
from .result_types import Budget, Component
from .student import coverage_factor


@dataclass(frozen=True)
class _Size:
    standard: float
    single: float
    distribution: str
    dof: float | None


def _stated_field(term: Term) -> str:
    name = term.stated_in or ""
    return name if name.startswith("uncertainty.") else f"equipment.{name}"


def budget(job: Job, measured: Measured, scope: Scope) -> tuple[Budget | None, list[str]]:
    """The budget in the result's unit; or None, with the fields that it lacks."""
    terms = {
        name: term for name, term in job.standard.budget.items() if scope.applies(term.when, f"budget.{name}")
    }
    sizes = {name: _size(job, scope, f"budget.{name}", term) for name, term in terms.items()}
    lacking = [_stated_field(term) for name, term in terms.items() if term.essential and not sizes[name]]
    if lacking or not any(sizes.values()):
        return None, lacking
    import GTC

    given = {name: size for name, size in sizes.items() if size}
    scope.used.update(f"budget.{name}" for name in given)
    sensitivities = _sensitivities(job, measured, {terms[name].acts_on for name in given})
    # A term that counts twice is one estimate used twice, and keeps its degrees of freedom.
    weights = {name: abs(sensitivities[terms[name].acts_on]) * math.sqrt(terms[name].count) for name in given}
    parts = {name: weights[name] * size.standard for name, size in given.items()}
    # The terms with infinite degrees of freedom go in as one, which changes nothing and is quicker.
    total = GTC.ureal(0.0, math.hypot(*(parts[name] for name, size in given.items() if not size.dof)))
    for name, size in given.items():
        if size.dof:
            total += GTC.ureal(0.0, parts[name], size.dof)
    system = math.hypot(*(part for name, part in parts.items() if terms[name].system))
    single = math.hypot(*(weights[name] * size.single for name, size in given.items()))
    combined = float(total.u)
    dof = float(total.df) if combined and math.isfinite(total.df) else None
    coverage = job.standard.coverage
    k = coverage.k or coverage_factor(dof, coverage.probability)
    cmc = _cmc(job, measured)
    components = tuple(
        _component(job, name, term, sizes[name], sensitivities.get(term.acts_on, 0.0), combined)
        for name, term in terms.items()
    )
    return Budget(
        system,
        combined,
        single,
        dof,
        k,
        coverage.probability,
        max(k * combined, cmc or 0),
        cmc,
        components,
    ), []


def _sensitivities(job: Job, measured: Measured, names: set[str]) -> dict[str, float]:
    """Exact derivatives. Each probe has u = 1, because GTC reports 0 for an input whose u is 0."""
    import GTC

    probes = {name: GTC.ureal(0.0, 1.0) for name in sorted(names)}
    value = Scope(job.standard, measured.inputs, probes).get("value")
    if isinstance(value, float):
        return dict.fromkeys(names, 0.0)
    return {name: float(value.sensitivity(probe)) / job.scale + 0.0 for name, probe in probes.items()}


def _size(job: Job, scope: Scope, place: str, term: Term) -> _Size | None:
    if given := job.stated.get(term.stated_in or ""):
        unit = job.standard.unit_of(term.acts_on)
        with located(TOP + _stated_field(term)):
            if given.size.unit == "%" and term.acts_on == "value":
                size = given.size.to("%") / 100 * abs(scope.get("setting" if job.sets_result else "mean"))
            else:
                size = given.size.to(unit, bare=job.bare(unit))
        return _Size(
            size / given.divisor,
            size / given.divisor,
            "t" if given.dof and given.shape == "normal" else given.shape,
            given.dof,
        )
    if not (formula := term.standard or term.half_width):
        return None
    try:
        standard = abs(scope.number(formula, place)) / (DIVISORS["rectangular"] if term.half_width else 1)
        dof = max(1.0, scope.number(term.dof, place)) if term.dof else None
        single = scope.number(term.single, place) if term.single else standard
    except Missing:
        return None
    return _Size(standard, single, "rectangular" if term.half_width else "t" if dof else "normal", dof)


def _component(
    job: Job, name: str, term: Term, size: _Size | None, sensitivity: float, combined: float
) -> Component:
    unit = job.standard.unit_of(term.acts_on)
    scale = job.scale if dimension(unit) == dimension(job.unit) else 1.0
    contribution = abs(sensitivity) * size.standard * math.sqrt(term.count) if size else 0.0
    return Component(
        id=name,
        title=term.title,
        acts_on=term.acts_on,
        unit="K" if unit == "°C" else job.unit if dimension(unit) == dimension(job.unit) else unit,
        standard=size.standard / scale if size else None,
        distribution=size.distribution if size else None,
        dof=size.dof if size else None,
        count=term.count,
        sensitivity=sensitivity * scale,
        contribution=contribution,
        share=(contribution / combined) ** 2 if combined else 0.0,
        system=term.system,
        common=term.common,
    )


def _cmc(job: Job, measured: Measured) -> float | None:
    """From the narrowest line of the lab's CMC that covers the series."""
    size = (measured.inputs["setting"] if job.sets_result else abs(measured.statistics["mean"])) / job.scale
    lines = []
    for number, line in enumerate(job.record.lab.cmc, 1):
        if not line.up_to.unit or not line.expanded.unit:
            raise InputError(
                say('give the unit too, as in "{example}"', example="10 µL"), f"{TOP}lab.cmc[{number}]"
            )
        if (
            line.kind in ("", job.record.instrument.kind)
            and dimension(line.up_to.unit) == dimension(job.unit)
            and compare(size, "<=", line.up_to.to(job.unit))
        ):
            with located(f"{TOP}lab.cmc[{number}].expanded"):
                least = (
                    line.expanded.to("%") / 100 * size
                    if line.expanded.unit == "%"
                    else line.expanded.to(job.unit)
                )
            lines.append((not line.kind, line.up_to.to(job.unit), least))
    return min(lines)[2] if lines else None
