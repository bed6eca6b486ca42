"""The server's end of a port that a browser has open. The page passes bytes on, and understands none of them."""

import secrets
import threading
import time

# A page that has not asked for so long is closed.
_LONGEST_ABSENCE = 5.0
# A command that reaches the balance late would tare or weigh at the wrong moment.
_COMMAND_LIFE = 2.0
_MOST_WAITING = 65_536


class Relay:
    """For one opening of the port. `Port` uses it as it uses a serial port; the page uses `deliver` and `collect`."""

    def __init__(self) -> None:
        self.id = secrets.token_hex(8)
        self._changed = threading.Condition()
        self._incoming = bytearray()
        self._received = 0
        self._commands: list[tuple[float, bytes]] = []
        self._asked = time.monotonic()
        self.is_lost = False

    def deliver(self, offset: int, data: bytes) -> None:
        """`offset` counts all bytes before these, so that what is sent twice counts once, and a gap is noticed."""
        with self._changed:
            if offset > self._received or len(self._incoming) + len(data) > _MOST_WAITING:
                self.lose()
                return
            new = data[self._received - offset :]
            self._incoming += new
            self._received += len(new)

    def collect(self, seconds: float) -> bytes:
        """What is to go to the balance, as soon as there is any."""
        with self._changed:
            self._asked = time.monotonic()
            self._changed.wait_for(lambda: self._commands or self.is_lost, seconds)
            self._asked = time.monotonic()
            commands, self._commands = self._commands, []
        return b"".join(data for written, data in commands if time.monotonic() - written < _COMMAND_LIFE)

    def lose(self) -> None:
        with self._changed:
            self.is_lost = True
            self._changed.notify_all()

    def read(self, size: int) -> bytes:
        with self._changed:
            data = bytes(self._incoming[:size])
            del self._incoming[:size]
        if self.is_lost and not data:
            raise OSError
        return data

    def write(self, data: bytes) -> None:
        with self._changed:
            if self.is_lost or time.monotonic() - self._asked > _LONGEST_ABSENCE:
                self.lose()
                raise OSError
            self._commands.append((time.monotonic(), data))
            self._changed.notify_all()

    def reset_input_buffer(self) -> None:
        with self._changed:
            self._incoming.clear()

    def reset_output_buffer(self) -> None:
        with self._changed:
            self._commands.clear()

    def close(self) -> None:
        """The page keeps its port open, so the next connection can use it again."""
