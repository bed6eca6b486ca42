"""The pictures that a certificate carries: logo, seal, accreditation mark and signatures."""

import hashlib
from pathlib import Path

from ...._certificate.rendering.assets import IMAGE_LIMIT, check_image
from ...._ground.files import check_size, read_bytes, write_file
from ...._ground.messages import Message
from .editing import Place, change_lab


def set_lab_image(path: Path, place: Place, content: bytes) -> list[Message]:
    """The picture is stored beside the lab file, under a name of our own making."""
    check_size(len(content), IMAGE_LIMIT)
    name = f"{place[0]}-{hashlib.sha256(content).hexdigest()[:8]}{check_image(content)}"
    write_file(path.parent / name, content)
    return change_lab(path, {place: name})


def read_lab_image(image: Path) -> tuple[bytes, str]:
    """Its bytes and its media type."""
    content = read_bytes(image, IMAGE_LIMIT)
    return content, "image/png" if check_image(content) == ".png" else "image/jpeg"
