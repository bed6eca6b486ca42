"""Read and change the lab file. Its comments and its layout are kept."""

from pathlib import Path

from ..._ground.errors import InputError, excerpt
from ..._ground.messages import Message, say
from ..._ground.validation import fold, validated
from ..._record import Lab, load_lab
from .lab_file.editing import Place, change_lab, lab_keys, value_at
from .lab_file.images import read_lab_image, set_lab_image
from .lab_file.soundness import UNCERTAINTY_TERMS, role_of, standards_of

__all__ = [
    "UNCERTAINTY_TERMS",
    "Lab",
    "Place",
    "add_equipment",
    "change_lab",
    "lab_keys",
    "lab_or_new",
    "load_lab",
    "read_lab_image",
    "remove_equipment",
    "role_of",
    "set_lab_image",
    "standards_of",
    "value_at",
]


def lab_or_new(path: Path) -> Lab:
    """The lab in this file; or the one that a new file would hold."""
    return validated(Lab, lab_keys(path), path.absolute().parent)


def add_equipment(path: Path, role: str) -> list[Message]:
    """An empty entry, which becomes the default if it is the first in its role."""
    lab = lab_or_new(path)
    taken = {fold(name) for name in lab.equipment}
    number = 1
    while fold(f"{role}-{number}") in taken:
        number += 1
    name = f"{role.replace('_', '-')}-{number}"
    default = lab.default_equipment.get(role, name)
    return change_lab(path, {("equipment", name): {"role": role}, ("default_equipment", role): default})


def remove_equipment(path: Path, name: str) -> list[Message]:
    lab = lab_or_new(path)
    if name not in lab.equipment:
        raise InputError(say("not in the lab file's equipment: {detail}", detail=excerpt(name)))
    changes: dict[Place, object] = {("equipment", name): None}
    for role, used in lab.default_equipment.items():
        if fold(used) == fold(name):
            changes["default_equipment", role] = None
    return change_lab(path, changes)
