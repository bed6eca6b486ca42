"""How the cells of a series make deliveries, in each way of weighing."""

from dataclasses import dataclass

from ...._ground.messages import Message, say


@dataclass(frozen=True)
class WeighingMode:
    """Cells count from 0, and deliveries from 1."""

    id: str
    title: Message
    starting_cells: int = 0
    cells_per_delivery: int = 1

    def cell_count(self, deliveries: int) -> int:
        return self.starting_cells + deliveries * self.cells_per_delivery

    def whole_deliveries(self, cells: int) -> int:
        return max(cells - self.starting_cells, 0) // self.cells_per_delivery

    def delivery_of(self, cell: int) -> int:
        """The starting reading has the number 0."""
        return (cell - self.starting_cells) // self.cells_per_delivery + 1

    def last_cell_of(self, delivery: int) -> int:
        return self.cell_count(delivery) - 1

    def part_of(self, cell: int) -> str:
        if cell < self.starting_cells:
            return "start"
        if self.cells_per_delivery == 1:
            return ""
        return "after" if cell % 2 else "before"


NET = WeighingMode("net", say("Net: tared before each delivery"))
PAIRS = WeighingMode("pairs", say("Empty and filled, for each delivery"), cells_per_delivery=2)
MODES = {
    mode.id: mode
    for mode in (
        NET,
        WeighingMode("cumulative", say("Running, as the vessel is filled"), starting_cells=1),
        WeighingMode("withdrawal", say("Running, as the vessel is emptied"), starting_cells=1),
        PAIRS,
    )
}
