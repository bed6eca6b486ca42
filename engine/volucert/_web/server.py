"""Listen on a port, and serve the workbench until it is stopped."""

import errno
import gc
import socket
import threading
import webbrowser
from contextlib import suppress

import anyio.to_thread
import uvicorn

from .._api.setup.warming_up import warm_up
from .._api.setup.worker import Worker
from .._ground.errors import InputError
from .._ground.messages import say
from .._lab.database.sqlite import keep_connections
from .._lab.equipment.balance_claims import close_ports_claimed_elsewhere
from .._lab.workspace import Workspace
from .app import create_app
from .network import THIS_COMPUTER, Network
from .page import compile_templates

_WINSOCK_ADDRESS_IN_USE = 10048
# Each bench keeps up to three threads waiting for its balance.
_THREADS = 400
_CLAIMS_CHECKED_EVERY = 0.5


def listen_on(port: int, network: Network | None = None) -> socket.socket:
    host = network.host if network else THIS_COMPUTER
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        raise _cannot_listen(error, port, network) from None


def _cannot_listen(error: Exception, port: int, network: Network | None) -> InputError:
    number = getattr(error, "errno", None)
    if number in (errno.EADDRINUSE, _WINSOCK_ADDRESS_IN_USE):
        message = say(
            "port {port} is in use; if the workbench is already running, it is at {url}; else choose another",
            port=port,
            url=_url(port, network),
        )
        return InputError(message, "--port")
    if network and number != errno.EACCES:
        message = say(
            "this is not an address of this computer; give one of its addresses, or 0.0.0.0 for all of them"
        )
        return InputError(message, "--host")
    reason = getattr(error, "strerror", "")
    return InputError(
        say("port {port} cannot be used ({reason}); choose another", port=port, reason=reason), "--port"
    )


def _url(port: int, network: Network | None) -> str:
    if network is None:
        return f"http://{THIS_COMPUTER}:{port}/"
    host = socket.gethostname() if network.host in ("0.0.0.0", "::") else network.host
    host = f"[{host}]" if ":" in host else host
    return f"{'https' if network.certificate else 'http'}://{host}:{port}/"


def run_server(
    workspace: Workspace, listener: socket.socket, network: Network | None = None, *, open_browser: bool
) -> None:
    url = _url(listener.getsockname()[1], network)
    print(
        f"Volucert's workbench is at {url} and keeps its files in {workspace.folder.resolve()}. Ctrl-C stops it.",
        flush=True,
    )
    if open_browser and network is None:
        threading.Timer(0.5, webbrowser.open, [url]).start()
    config = uvicorn.Config(
        create_app(workspace, network),
        log_level="warning",
        proxy_headers=False,
        lifespan="off",
        ssl_certfile=network.certificate if network else None,
        ssl_keyfile=network.key if network else None,
        timeout_graceful_shutdown=10,
    )
    keep_connections()
    worker, stopped = Worker(), threading.Event()
    workspace.map_slow = worker.map
    threading.Thread(target=_warm_up, args=[workspace], daemon=True).start()
    threading.Thread(target=_give_up_ports, args=[workspace, stopped], daemon=True).start()
    try:
        _Server(config).run([listener])
    finally:
        stopped.set()
        workspace.balances.close()
        worker.close()


class _Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        anyio.to_thread.current_default_thread_limiter().total_tokens = _THREADS
        await super().startup(sockets)


def _give_up_ports(workspace: Workspace, stopped: threading.Event) -> None:
    while not stopped.wait(_CLAIMS_CHECKED_EVERY):
        with suppress(InputError):  # the next request shows what is wrong with the database
            close_ports_claimed_elsewhere(workspace)


def _warm_up(workspace: Workspace) -> None:
    compile_templates()
    warm_up(workspace)
    # The libraries stay for good. Searching them for garbage would hold up a reading or a preview now and then.
    gc.collect()
    gc.freeze()
    gc.set_threshold(3000, 10, 200)  # many short searches, in place of a command's few long ones
