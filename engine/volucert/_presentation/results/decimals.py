"""Figures as a column: with even decimals, and lined up on the decimal sign."""

from collections.abc import Sequence

from ..._ground.messages import Figure

# Spaces as wide as a digit, and as a full stop.
_DIGIT, _POINT = "\u2007", "\u2008"
_MOST_ADDED = 2


def decimals_of(figure: str) -> int:
    return len(figure.partition(".")[2])


def shared_decimals(figures: Sequence[str]) -> int | None:
    """The most that any has; None where the others would need so many more that they would mean nothing."""
    counts = [decimals_of(figure) for figure in figures]
    if not counts or max(counts) - min(counts) > _MOST_ADDED or "e" in "".join(figures):
        return None
    return max(counts)


def lined_up(cells: Sequence[object]) -> list[object]:
    """Padded to one width, which costs a page's layout no further box. Words are left as they are."""
    figures = [cell for cell in cells if isinstance(cell, Figure)]
    before = max((len(figure.partition(".")[0]) for figure in figures), default=0)
    after = max(map(decimals_of, figures), default=0)
    return [_padded(cell, before, after) if isinstance(cell, Figure) else cell for cell in cells]


def _padded(figure: Figure, before: int, after: int) -> Figure:
    whole, point, fraction = figure.partition(".")
    if after and not point:
        point = _POINT
    return Figure(whole.rjust(before, _DIGIT) + point + fraction.ljust(after, _DIGIT))
