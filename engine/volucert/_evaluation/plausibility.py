"""Refuse readings that no instrument gives, and flag those that stand apart."""

import itertools
import math
import statistics
from collections.abc import Mapping, Sequence

from .._errors import InputError
from .._messages import say
from .._quantities import dimension, size_of, units_like, with_unit
from .._record import Series
from .._rounding import brief
from .inputs import Job
from .student import coverage_factor

# A leaking instrument delivers far too little, and must fail, not be refused. None delivers several times
# too much.
MOST, LEAST = 4.0, 1 / 200
GRUBBS_LEVEL = 0.05


def check_values(job: Job, series: Series, setting: float, values: Mapping[int, float]) -> None:
    """`values` are by delivery number, in base units."""
    if dimension(job.unit) != dimension(job.record.instrument.nominal.unit):
        return
    expected = setting if job.sets_result else job.values["nominal"]
    least = LEAST if job.sets_result else 0.0
    field = "summary" if series.summary else "readings" if series.readings else "after"
    typical = statistics.median(values.values())

    def shown(value: float) -> object:
        return with_unit(brief(value / job.scale, 4), job.unit)

    steps = [later - earlier for earlier, later in itertools.pairwise(values.values())]
    for mode, sign in (
        (("cumulative", 1), ("withdrawal", -1))
        if job.sets_result and series.mode == "net" and len(steps) > 1
        else ()
    ):
        if all(abs(sign * step / expected - 1) < 0.3 for step in steps):
            raise InputError(
                say(
                    'these look like running readings; set mode = "{mode}" (for a table, --mode {mode})',
                    mode=mode,
                ),
                field,
            )
    ordered = list(values.values())
    if len(ordered) > 5 and any(
        all(abs(value) < LEAST * expected for value in ordered[start::2])
        and min(ordered[1 - start :: 2]) > LEAST * expected
        for start in (0, 1)
    ):
        raise InputError(
            say(
                "every other reading is about 0, as after taring; remove those, or give before and after for each delivery"
            ),
            field,
        )
    if typical < 0 < (series.summary.mean if series.summary else series.deliveries()[0]):
        raise InputError(
            "gives a negative value for a positive reading; check the formulas, and that densities are in kg/m³",
            "formulas.value",
            job.standard.id,
        )
    if typical < 0:
        raise InputError(
            say(
                'the readings are negative; give the net amounts, or running readings with mode = "withdrawal"'
            ),
            field,
        )
    if not least * expected <= typical <= MOST * expected:
        facts = {"unit": series.unit, "found": shown(typical), "expected": shown(expected)}
        for unit in units_like(series.unit):
            if (
                (0.5 if job.sets_result else LEAST)
                <= typical * float(size_of(unit) / size_of(series.unit)) / expected
                <= 2
            ):
                raise InputError(
                    say(
                        "read in {unit}, these give {found} where about {expected} is expected; the unit is probably {likely}",
                        likely=unit,
                        **facts,
                    ),
                    "unit",
                )
        raise InputError(
            say(
                "read in {unit}, these give {found} where about {expected} is expected; check the unit, the setting and the mode",
                **facts,
            ),
            field,
        )
    for number, value in values.items():
        # A thousandth of the others is a slip of the unit, not a poor delivery.
        if value < 0 or value > MOST * expected or (job.sets_result and 0.8 < 1000 * value / expected < 1.2):
            raise InputError(
                say(
                    "delivery {number} gives {found} where about {expected} is expected; correct it or its unit, or exclude it with a reason",
                    number=number,
                    found=shown(value),
                    expected=shown(expected),
                ),
                field,
            )


def grubbs_outlier(values: Sequence[float], mean: float, sd: float | None) -> int | None:
    """The index of the value that Grubbs' two-sided test sets apart, if any."""
    n = len(values)
    if n < 3 or not sd:
        return None
    t = coverage_factor(n - 2, 100 * (1 - GRUBBS_LEVEL / n))
    critical = (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))
    farthest = max(range(n), key=lambda index: abs(values[index] - mean))
    return farthest if abs(values[farthest] - mean) / sd > critical else None


def check_span(job: Job, means: Sequence[float]) -> None:
    """Where settings say nothing of the expected size, the largest result should still be of the
    instrument's order.
    """
    nominal = job.record.instrument.nominal
    if (
        not job.sets_result
        and dimension(job.unit) == dimension(nominal.unit)
        and max(means) < LEAST * nominal.to(job.unit)
    ):
        facts = {
            "unit": job.record.series[0].unit,
            "found": with_unit(brief(max(means), 4), job.unit),
            "expected": nominal.shown(),
        }
        raise InputError(
            say(
                "read in {unit}, these give {found} where about {expected} is expected; check the unit, the setting and the mode",
                **facts,
            ),
            "series[1].unit",
        )
