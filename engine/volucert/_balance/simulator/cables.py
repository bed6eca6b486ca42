"""The simulator's end of a connection: a socket on this computer, or a pseudo-terminal."""

import contextlib
import os
import select
import socket
import sys
from pathlib import Path
from typing import Protocol

_POLL = 0.02


class Cable(Protocol):
    def receive(self) -> bytes:
        """What has come, after a short wait at most."""

    def send(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class SocketCable:
    """Serves the client that connected last."""

    def __init__(self, number: int) -> None:
        self._listener = socket.create_server(("127.0.0.1", number))
        self._client: socket.socket | None = None
        self.number: int = self._listener.getsockname()[1]

    def receive(self) -> bytes:
        watched = [self._listener, self._client] if self._client else [self._listener]
        ready, _, _ = select.select(watched, [], [], _POLL)
        if self._listener in ready:
            self._hang_up()
            self._client, _ = self._listener.accept()
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return b""
        if not ready or not self._client:
            return b""
        try:
            data = self._client.recv(1024)
        except OSError:
            data = b""
        if not data:
            self._hang_up()
        return data

    def send(self, data: bytes) -> None:
        client = self._client
        if client:
            with contextlib.suppress(OSError):
                client.sendall(data)

    def close(self) -> None:
        self._hang_up()
        self._listener.close()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None


class TerminalCable:
    """A pseudo-terminal behind a symbolic link, which keeps its name as a USB adapter's does."""

    _link: Path
    _near: int
    _far: int

    def __init__(self, link: Path) -> None:
        if sys.platform == "win32":
            raise OSError("Windows has no pseudo-terminals")
        import tty

        self._link = link
        self._near, self._far = os.openpty()
        tty.setraw(self._far)  # or it would echo
        os.set_blocking(self._near, False)
        link.symlink_to(os.ttyname(self._far))

    def receive(self) -> bytes:
        ready, _, _ = select.select([self._near], [], [], _POLL)
        return os.read(self._near, 1024) if ready else b""

    def send(self, data: bytes) -> None:
        # With nobody reading, the terminal's buffer fills, and the rest is lost as on a wire.
        with contextlib.suppress(OSError):
            os.write(self._near, data)

    def close(self) -> None:
        self._link.unlink(missing_ok=True)
        os.close(self._near)
        os.close(self._far)
