"""Take equipment out of service, and return it."""

import datetime
import json

from ..._ground.errors import excerpt, not_known
from ..._ground.messages import say
from ..._ground.validation import fold, required_text
from ..._record.equipment import Equipment
from ..database.chain import Entry, in_each_language, storable
from ..database.tables import Row
from ..database.transaction import Transaction
from ..people.roles import Permission
from ..refusals import Conflict, NotFound
from ..workspace import Workspace
from .service_periods import Piece, out_of_service_now
from .tables import service_changes


def listed_equipment(workspace: Workspace, name: str) -> tuple[Piece, Equipment]:
    """By its id in the lab file."""
    listed = workspace.lab_as_filed().equipment
    found = next((key for key in (name, *listed) if key in listed and fold(key) == fold(name)), None)
    if found is None:
        raise NotFound(
            say(
                "not in the lab file's equipment: {detail}",
                detail=not_known(name, listed) if listed else excerpt(name),
            )
        )
    return Piece(found, listed[found].serial), listed[found]


def take_out_of_service(workspace: Workspace, name: str, reason: str) -> None:
    workspace.require(Permission.MANAGE)
    with workspace.transaction() as database:
        piece, _ = listed_equipment(workspace, name)
        if out_of_service_now(workspace.database, piece):
            raise Conflict(say("this equipment is out of service already"))
        note_service_change(database, piece, "out", workspace.person, required_text(reason, "reason"))


def return_to_service(workspace: Workspace, name: str, reason: str) -> None:
    """What was weighed on it meanwhile stays marked."""
    workspace.require(Permission.MANAGE)
    with workspace.transaction() as database:
        piece, _ = listed_equipment(workspace, name)
        if not out_of_service_now(workspace.database, piece):
            raise Conflict(say("this equipment is in service already"))
        note_service_change(database, piece, "in", workspace.person, required_text(reason, "reason"))


def row_about(piece: Piece, person: str) -> Row:
    """Its time is as fine as a log's, so that each reading is on one side of it."""
    time = datetime.datetime.now().astimezone().isoformat(timespec="milliseconds")
    return {"equipment": piece.id, "serial": piece.serial, "time": time, "person": storable(person)}


def note_service_change(database: Transaction, piece: Piece, state: str, person: str, reason: object) -> None:
    stored = json.dumps(in_each_language(reason), ensure_ascii=False)
    database.append(service_changes, {**row_about(piece, person), "state": state, "reason": stored})
    action = "taken_out_of_service" if state == "out" else "returned_to_service"
    database.record(Entry(action, "equipment", piece.id, person, reason=reason))
