"""Orders on disk: a TOML file each, in the folder `orders`."""

import hashlib
from pathlib import Path

import tomli_w

from ..._ground.errors import InputError, excerpt, located
from ..._ground.files import read_text, safe_name, write_file
from ..._ground.messages import say
from ..._ground.toml_text import parse_toml
from ..._ground.validation import validated
from .customer_order import CustomerOrder


class OrderFiles:
    def __init__(self, folder: Path) -> None:
        self.folder = folder / "orders"

    def path_of(self, number: str) -> Path:
        """Numbers that differ only in case share a file, since not every file system tells them apart."""
        key = number.strip().casefold()
        name = safe_name(key)
        if name != key:
            name += f"-{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:8]}"
        return self.folder / f"{name}.toml"

    def has(self, number: str) -> bool:
        return self.path_of(number).exists()

    def get(self, number: str) -> CustomerOrder:
        if not self.has(number):
            raise InputError(
                say("there is no order {number}; check the number", number=excerpt(number)), file=self.folder
            )
        return self._read(self.path_of(number))

    def all(self) -> tuple[list[CustomerOrder], list[InputError]]:
        """The latest first; and the faults of the files that cannot be read."""
        orders, faults = [], []
        for path in sorted(self.folder.glob("*.toml"), key=lambda path: -path.stat().st_mtime):
            try:
                orders.append(self._read(path))
            except InputError as error:
                faults.append(error)
        return orders, faults

    def put(self, order: CustomerOrder, *, overwrite: bool) -> None:
        write_file(self.path_of(order.number), tomli_w.dumps(order.as_data()).encode(), overwrite=overwrite)

    def remove(self, number: str) -> None:
        self.path_of(number).unlink(missing_ok=True)

    def _read(self, path: Path) -> CustomerOrder:
        with located(file=path):
            order = validated(CustomerOrder, parse_toml(read_text(path).text))
            proper = self.path_of(order.number)
            if proper != path:
                raise InputError(
                    say("the file of this order must be named {name}; rename it", name=proper.name), "number"
                )
        return order
