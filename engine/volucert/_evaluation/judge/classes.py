"""The accuracy class that a result earns."""

from ..._ground.formula import Missing
from ..._standard import Scope
from ..calibration import Calibration
from ..result_types import PASSED
from .verdict import Judgement


def assign_class(calibration: Calibration, judgement: Judgement) -> str | None:
    """The first whose requirement every series meets on confirmed figures. Only a pass earns one."""
    if judgement.verdict not in PASSED:
        return None
    for name, accuracy_class in calibration.standard.classes.items():
        place, require = f"classes.{name}", accuracy_class.require
        scopes = [Scope(calibration.standard, one.names) for one in judgement.series]
        try:
            is_met = not require or all(scope.holds(require, place) for scope in scopes)
        except Missing:
            continue
        rests_on = {place}.union(*(scope.used for scope in scopes))
        if is_met and not calibration.unconfirmed_among(rests_on):
            return name
    return None
