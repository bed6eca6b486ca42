"""One file for each protocol. To add one, copy the nearest file and list it here."""

from ..protocol import Protocol
from .a_and_d import A_AND_D
from .kcp import KCP
from .mt_sics import MT_SICS
from .ohaus import OHAUS
from .radwag import RADWAG
from .sbi import SBI
from .shimadzu import SHIMADZU

PROTOCOLS: dict[str, Protocol] = {
    protocol.name: protocol for protocol in (MT_SICS, SBI, A_AND_D, OHAUS, RADWAG, SHIMADZU, KCP)
}
