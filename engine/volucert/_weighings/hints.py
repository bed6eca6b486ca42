"""What is known of a weighing file before it is opened."""

from dataclasses import dataclass, field

from .._ground.quantities import Quantity, dimension
from .profile import Profile
from .table_options import TableOptions


@dataclass(frozen=True)
class Hints:
    options: TableOptions = field(default_factory=TableOptions)
    nominal: Quantity | None = None
    kind: str = ""
    own_z_factor: bool = False
    """With a Z of the lab's own, the liquid need not be water."""
    profile: Profile | None = None

    @property
    def capacity(self) -> float | None:
        """The nominal volume in µL, if the instrument has one."""
        if self.nominal and dimension(self.nominal.unit) == "volume" and self.nominal.number > 0:
            return self.nominal.to("µL")
        return None
