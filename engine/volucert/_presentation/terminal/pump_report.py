"""What the two records of one pump say together."""

from collections.abc import Iterator

from ..._evaluation import Evaluation
from ..._evaluation.pump import Command, Estimate, Pump
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..results.budgets import with_uncertainty
from ..results.result_tables import DASH, unit_word
from ..wording import labelled
from .blocks import BLANK, Block, Paragraph, TextTable


def pump_blocks(pump: Pump) -> Iterator[Block]:
    volume, position = pump.volume, pump.position
    unit = f"{volume.series[0].unit}/{position.series[0].unit}"
    headings = [
        volume.standard.measurement.title,
        position.standard.measurement.title,
        say("Volume per length of travel"),
    ]
    rows = [
        (
            _direction(volume, one.volume_direction),
            _direction(position, one.position_direction),
            _estimate(one.ratio, unit),
        )
        for one in pump.ratios
    ]
    yield TextTable(headings, rows, left=[0, 1], keys=2)
    for wanted, commands in pump.commands.items():
        for command in commands:
            yield from _command(volume, wanted, command)


def _command(volume: Evaluation, wanted: str, command: Command) -> Iterator[Block]:
    unit, steps = volume.series[0].unit, unit_word(volume.series[0].setting_unit)
    target: list[object] = [wanted]
    if command.direction:
        target.append(_direction(volume, command.direction))
    yield BLANK
    yield Paragraph(
        say("For {volume}, command {steps} steps", volume=target, steps=command.whole_steps), bold=True
    )
    yield Paragraph(labelled(say("Steps, unrounded"), _estimate(command.steps, steps)), indent=2)
    yield Paragraph(labelled(say("Mean volume"), _estimate(command.volume, unit)), indent=2)
    yield Paragraph(labelled(say("A single stroke"), _estimate(command.single, unit)), indent=2)
    if not command.in_range:
        low, high = (with_unit(brief(edge, 4), unit) for edge in command.calibrated_range)
        warning = say(
            "Outside the calibrated range, {low} to {high}: this is an extrapolation.", low=low, high=high
        )
        yield Paragraph(warning, indent=2, verdict="inconclusive")


def _estimate(estimate: Estimate, unit: object) -> Message:
    value, expanded = with_uncertainty(estimate.value, estimate.expanded)
    figures = {"value": value, "expanded": expanded, "unit": unit, "k": brief(estimate.k, 3)}
    return Message("{value} ± {expanded} {unit} (k = {k})", figures)


def _direction(result: Evaluation, direction: str | None) -> object:
    fit = result.standard.fit
    return fit.directions[direction] if direction and fit else DASH
