"""A lab with a simulated balance, to try Volucert with. Everything that it prints is a specimen."""

import random
import tomllib
from pathlib import Path
from typing import Any

import tomlkit

from ..._ground.errors import InputError
from ..._ground.files import read_text, write_file
from ..._ground.messages import say
from ..._ground.quantities import parse_quantity
from ..._ground.resources import TEMPLATES
from ..._lab.calibrations.start import start_worksheet
from ..._lab.calibrations.worksheet.plan_steps import Step, next_weighing
from ..._lab.equipment.balances import SimulatedBalance
from ..._lab.workspace import Workspace

FOLDER = "volucert-demo"
_BALANCE = "simulated"


def open_demonstration(parent: Path) -> tuple[Workspace, SimulatedBalance]:
    """In a folder of its own below `parent`, with its own register. The caller closes the balance."""
    workspace = Workspace(parent / FOLDER, specimen=True)
    exists = workspace.lab_file.exists()
    if exists and _BALANCE not in workspace.lab().equipment:
        raise InputError(
            say("this is not the demonstration's lab file; move it, or choose another --folder"),
            file=workspace.lab_file,
        )
    lab: Any = tomlkit.parse(
        read_text(workspace.lab_file if exists else TEMPLATES / "demo" / "lab.toml").text
    )
    balance = SimulatedBalance()
    balance.before_weighing = SimulatedHand(workspace, balance).work
    lab["equipment"][_BALANCE]["port"] = balance.serve_socket()
    write_file(workspace.lab_file, tomlkit.dumps(lab).encode(), overwrite=True)
    return workspace, balance


def start_specimen(workspace: Workspace, lang: str) -> str:
    """A pipette that lacks nothing but its readings."""
    return start_worksheet(workspace, {**demonstration_data()["record"], "lang": lang})


def demonstration_data() -> dict[str, Any]:
    return tomllib.loads(read_text(TEMPLATES / "demo" / "pipette.toml").text)


class SimulatedHand:
    """Does at the balance what the screen asks for, in the calibration that was worked on last."""

    def __init__(self, workspace: Workspace, balance: SimulatedBalance) -> None:
        self.workspace, self.balance = workspace, balance
        self.figures: dict[str, float] = demonstration_data()["simulation"]
        self.balance.load_mg = self.figures["vessel_mg"]

    def work(self) -> None:
        for worksheet in self.workspace.worksheets.latest("open", 1):
            step = next_weighing(worksheet, self.workspace.form(worksheet))
            if step is None:
                return
            if step.kind == "blank":
                self.balance.add(-self.figures["evaporation_mg"])
            elif worksheet.mode.part_of(step.number) in ("", "after"):
                sign = -1 if worksheet.mode.id == "withdrawal" else 1
                self.balance.add(sign * self._delivery_mg(step))

    def _delivery_mg(self, step: Step) -> float:
        try:
            microlitres = parse_quantity(step.series.setting if step.series else "").to("µL")
        except InputError:
            return 0.0
        return microlitres * self.figures["mg_per_microlitre"] * random.gauss(1, self.figures["scatter"])
