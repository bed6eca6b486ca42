"""The database's format, and the messages for one that cannot be used."""

from ..._ground.addresses import DatabaseAddress
from ..._ground.errors import InputError
from ..._ground.messages import say

FORMAT = 4
NOT_A_REGISTER = say(
    "this is not a Volucert register, or it is damaged; name another file, or restore a backup"
)


def known_format(found: int, address: DatabaseAddress) -> int:
    if found > FORMAT:
        message = say(
            "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
            found=found,
            known=FORMAT,
        )
        raise InputError(message, file=address)
    return found
