"""Sensitivity coefficients, as exact derivatives of the standard's model."""

from dataclasses import dataclass, field

from ..._ground.formula import Value
from ..._standard import Scope, Standard
from ..measure import Measurement


@dataclass(frozen=True)
class _Probed:
    """A probe for each input, and what has been worked out with them that is the same for every series."""

    probes: dict[str, Value]
    shared: dict[str, tuple[Value, set[str]]] = field(default_factory=dict)


class Derivatives:
    """For the series of one record. Densities and the like are differentiated once, since that takes most of the time."""

    def __init__(self, standard: Standard) -> None:
        self._standard = standard
        # By the stage too, which may have conditions of its own.
        self._by_inputs: dict[tuple[str, frozenset[str]], _Probed] = {}

    def at(self, measurement: Measurement, inputs: frozenset[str], of: str) -> dict[str, float]:
        if measurement.series.water_temperatures:  # its densities are its own
            probed = _Probed(_probes(inputs))
        else:
            key = measurement.series.stage, inputs
            probed = self._by_inputs.get(key) or self._by_inputs.setdefault(key, _Probed(_probes(inputs)))
        scope = Scope(self._standard, measurement.inputs, probed.probes)
        scope.known.update(probed.shared)
        value = scope.get(of)
        for name in self._standard.same_for_every_series.intersection(scope.known):
            probed.shared[name] = scope.known[name]
        if isinstance(value, float):
            return dict.fromkeys(inputs, 0.0)
        return {name: float(value.sensitivity(probe)) + 0.0 for name, probe in probed.probes.items()}


def _probes(inputs: frozenset[str]) -> dict[str, Value]:
    """Each has u = 1, because GTC reports a coefficient of 0 for an input whose u is 0."""
    import GTC

    return {name: GTC.ureal(0.0, 1.0) for name in sorted(inputs)}
