"""Who can reach the server: this computer alone, or a network, and then only through TLS."""

import ipaddress
import ssl
from dataclasses import dataclass
from pathlib import Path

from .._ground.errors import InputError, Problems
from .._ground.files import TEXT_LIMIT, read_bytes
from .._ground.messages import say
from .._lab.workspace import Workspace

THIS_COMPUTER = "127.0.0.1"


@dataclass(frozen=True)
class Network:
    """`proxy` is the IP address of a reverse proxy that does the encrypting."""

    host: str = THIS_COMPUTER
    certificate: Path | None = None
    key: Path | None = None
    proxy: str | None = None

    def is_proxy(self, peer: str) -> bool:
        try:
            return self.proxy is not None and ipaddress.ip_address(peer) == ipaddress.ip_address(self.proxy)
        except ValueError:
            return False


def checked_network(
    workspace: Workspace, host: str | None, certificate: Path | None, key: Path | None, proxy: str | None
) -> Network | None:
    """None where nothing asks for one. Raises InputError with all that is lacking."""
    if host is None and not (certificate or key or proxy):
        return None
    problems = Problems()
    if not workspace.has_users:
        message = say("a server on a network needs users; add the first with `volucert user add`")
        problems.add(message, "--host")
    if bool(certificate) != bool(key) or not (certificate or proxy):
        message = say(
            "a server on a network needs TLS; give --tls-cert and --tls-key, or name your reverse proxy with --proxy"
        )
        problems.add(message, "--host")
    if proxy:
        with problems.at("--proxy"):
            _check_address(proxy)
    if certificate and key:
        with problems.at("--tls-cert"):
            _check_pair(certificate, key)
    problems.raise_any()
    return Network(host or THIS_COMPUTER, certificate, key, proxy)


def _check_address(proxy: str) -> None:
    try:
        ipaddress.ip_address(proxy)
    except ValueError:
        raise InputError(say("expected the IP address of the reverse proxy, such as 127.0.0.1")) from None


def _check_pair(certificate: Path, key: Path) -> None:
    for path in (certificate, key):
        read_bytes(path, TEXT_LIMIT)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except ssl.SSLError:
        message = say("expected a certificate and its own key, as PEM files with no password")
        raise InputError(message, file=certificate) from None
