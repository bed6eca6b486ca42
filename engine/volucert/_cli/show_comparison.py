"""One record under several standards, side by side; and what two records say of one pump."""

from dataclasses import asdict
from typing import Any

from .._errors import InputError
from .._evaluation import Result, words
from .._evaluation.pump import Command, Estimate, Ratio
from .._messages import Message, say
from .._presentation.budgets import with_uncertainty
from .._presentation.tables import DASH, unit_word
from .._quantities import with_unit
from .._rounding import brief
from .console import line, t, table


def show_comparison(outcomes: dict[str, Result | InputError]) -> None:
    results = [outcome for outcome in outcomes.values() if isinstance(outcome, Result)]
    rows: list[list[object]] = []
    for group in zip(*(result.series for result in results), strict=True):
        rows.append([group[0].label, *[""] * len(group)])
        for name, title in (
            ("mean", say("Mean value")),
            ("error", say("Error")),
            ("systematic", say("Limit ±")),
            ("sd", "s"),
            ("random", say("Limit")),
            ("expanded", "U"),
        ):
            cells = [
                (limit := one.limits[name]) and brief(limit, 4)
                if name in one.limits
                else one.reported.get(name)
                for one in group
            ]
            rows.append(
                [
                    f"  {t(title)}",
                    *(
                        with_unit(cell, one.unit) if cell else DASH
                        for cell, one in zip(cells, group, strict=True)
                    ),
                ]
            )
        rows.append([f"  {t(say('Verdict'))}", *(words.VERDICTS[one.verdict] for one in group)])
    rows.append([say("Overall result"), *(t(words.VERDICTS[result.verdict]).upper() for result in results)])
    table(["", *(result.standard.id for result in results)], rows, left=[0])
    for name, outcome in outcomes.items():
        line()
        line(name, style="bold")
        for reason in (
            outcome.reasons
            if isinstance(outcome, Result)
            else [say("Does not apply: {reason}", reason=problem.message) for problem in outcome.problems]
        ):
            line(reason, indent=2)


def _estimate(estimate: Estimate, unit: object) -> Message:
    value, expanded = with_uncertainty(estimate.value, estimate.expanded)
    return Message(
        "{value} ± {expanded} {unit} (k = {k})",
        {"value": value, "expanded": expanded, "unit": unit, "k": brief(estimate.k, 3)},
    )


def _direction(result: Result, direction: str | None) -> object:
    return result.standard.fit.directions[direction] if direction and result.standard.fit else DASH


def show_pump(
    position: Result, volume: Result, ratios: list[Ratio], commands: dict[str, list[Command]]
) -> None:
    unit, steps = volume.series[0].unit, unit_word(volume.series[0].setting_unit)
    headings = [
        volume.standard.measurement.title,
        position.standard.measurement.title,
        say("Volume per length of travel"),
    ]
    table(
        headings,
        [
            (
                _direction(volume, one.volume_direction),
                _direction(position, one.position_direction),
                _estimate(one.ratio, f"{unit}/{position.series[0].unit}"),
            )
            for one in ratios
        ],
        left=[0, 1],
    )
    for wanted, found in commands.items():
        for one in found:
            line()
            line(
                say(
                    "For {volume}, command {steps} steps",
                    volume=[wanted, *([_direction(volume, one.direction)] if one.direction else [])],
                    steps=one.whole_steps,
                ),
                style="bold",
            )
            for title, estimate, own in (
                (say("Steps, unrounded"), one.steps, steps),
                (say("Mean volume"), one.volume, unit),
                (say("A single stroke"), one.single, unit),
            ):
                line(say("{label}: {value}", label=title, value=_estimate(estimate, own)), indent=2)
            if not one.in_range:
                low, high = (with_unit(brief(edge, 4), unit) for edge in one.calibrated_range)
                line(
                    say(
                        "Outside the calibrated range, {low} to {high}: this is an extrapolation.",
                        low=low,
                        high=high,
                    ),
                    style="bold yellow",
                    indent=2,
                )


def pump_data(
    position: Result, volume: Result, ratios: list[Ratio], commands: dict[str, list[Command]]
) -> dict[str, Any]:
    return {
        "format": 1,
        "unit": volume.series[0].unit,
        "length_unit": position.series[0].unit,
        "volume_per_length": list(map(asdict, ratios)),
        "commands": [{"wanted": wanted} | asdict(one) for wanted, found in commands.items() for one in found],
    }
