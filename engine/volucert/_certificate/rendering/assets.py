"""What a page may load: the package's fonts, and the lab's own fonts, images and template files. Nothing else."""

import io
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from ..._ground.errors import InputError, excerpt, located
from ..._ground.files import MEGABYTE, read_bytes
from ..._ground.messages import say
from ..._record import Lab

if TYPE_CHECKING:
    from ..fonts import FontSet

IMAGE_LIMIT = 5 * MEGABYTE
MAX_PIXELS = 25_000_000
BASE_URL = "file:///lab/"


def check_image(data: bytes) -> str:
    """The image's usual suffix."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
            if image.width * image.height <= MAX_PIXELS:
                image.load()
                return ".png" if image.format == "PNG" else ".jpg"
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        pass
    raise InputError(
        say("expected a PNG or JPEG image of at most {limit} megapixels", limit=MAX_PIXELS // 1_000_000)
    )


@lru_cache(maxsize=8)  # a batch has the same few images on every certificate
def _for_screen(data: bytes) -> bytes:
    """A printer's CMYK is not valid in our PDF/A, whose colours are sRGB."""
    from PIL import Image

    check_image(data)
    with Image.open(io.BytesIO(data)) as image:
        if image.mode != "CMYK":
            return data
        converted = io.BytesIO()
        image.convert("RGB").save(converted, "JPEG", quality=95)
    return converted.getvalue()


def _read_image(path: Path) -> bytes:
    with located(file=path):
        return _for_screen(read_bytes(path, IMAGE_LIMIT))


class Assets:
    def __init__(self, lab: Lab) -> None:
        self.folder = lab.templates_dir
        self.font_files = lab.fonts
        self.images: dict[str, bytes] = {}
        self.loaded: dict[str, bytes] = {}  # what the lab's template has asked for

    @cached_property
    def fonts(self) -> "FontSet":
        from ..fonts import font_set

        return font_set(self.font_files)

    def image(self, path: Path | None) -> str:
        """A URL that says nothing of where the file is."""
        if path is None:
            return ""
        url = f"file:///images/{len(self.images)}"
        self.images[url] = _read_image(path)
        return url

    def load(self, url: str) -> bytes:
        if url in self.images:
            return self.images[url]
        if self.folder and url.startswith(BASE_URL):
            path = (self.folder / unquote(url.removeprefix(BASE_URL))).resolve()
            if path.is_relative_to(self.folder.resolve()):
                is_jpeg = path.suffix.lower() in (".jpg", ".jpeg")
                self.loaded[url] = _read_image(path) if is_jpeg else read_bytes(path, IMAGE_LIMIT)
                return self.loaded[url]
        raise InputError(
            f'a template may load only files in the lab\'s templates_dir, not "{excerpt(url)}"',
            "lab.templates_dir",
        )
