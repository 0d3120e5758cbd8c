"""A file that is packed with gzip, xz or bzip2, or is alone in a zip."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

from srecli import wording
from srecli.errors import InputError
from srecli.formats.sources import content as limits
from srecli.formats.sources.content import Content

# Each format's first bytes, from its specification.
_STREAMS: tuple[tuple[bytes, Callable[[IO[bytes]], Any]], ...] = (
    (rb"\x1f\x8b", gzip.open),
    (rb"\xfd7zXZ\x00", lzma.open),
    (rb"BZh[1-9]1AY&SY", bz2.open),
)
_ZIP = b"PK\x03\x04"
_PART_OF_A_WORKBOOK = re.compile(r"\[Content_Types\]\.xml|mimetype|content\.xml|xl/.*")
_ADDED_BY_MACOS = re.compile(r"__MACOSX/.*|(?:.*/)?\.DS_Store")
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
# zipfile raises these for a password, and for a method that it lacks.
_UNSUPPORTED = (RuntimeError, NotImplementedError)


@dataclass(frozen=True)
class _Unpacked(Content):
    """Unpacked anew on each pass, so that the bytes are never all in memory."""

    unpack: Callable[[IO[bytes]], Any]

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        with super().opened() as packed:
            try:
                with self.unpack(packed) as file:
                    yield file
            except (*_DAMAGE, *_UNSUPPORTED):
                raise InputError(
                    "the packed file is damaged, cut short, or has a password",
                    "Fetch it again, or unpack it and give what it holds",
                ) from None


def unpacked(content: Content) -> Content:
    """What a packed file holds, within the limit on size. Any other file is returned as it is."""
    head = content.head()
    unpack = next((opener for mark, opener in _STREAMS if re.match(mark, head)), None)
    if head.startswith(_ZIP) and (member := _only_member(content)):
        unpack = partial(_open_member, member)
    if unpack is None:
        return content
    inner, size = _Unpacked(content.held, unpack), 0
    for block in inner.blocks():
        if (size := size + len(block)) > limits.MAX_BYTES:
            raise limits.too_large("unpacked ")
    return inner


def _open_member(name: str, file: IO[bytes]) -> IO[bytes]:
    return zipfile.ZipFile(file).open(name)


def _only_member(content: Content) -> str | None:
    """None for a workbook, sound or damaged, which is a zip too."""
    with content.opened() as file:
        try:
            names = zipfile.ZipFile(file).namelist()
        except (*_DAMAGE, *_UNSUPPORTED):
            return None
    files = [name for name in names if not (name.endswith("/") or _ADDED_BY_MACOS.fullmatch(name))]
    if not files or any(map(_PART_OF_A_WORKBOOK.fullmatch, files)):
        return None
    if len(files) > 1:
        raise InputError(
            f"the zip holds {len(files):,} files: {wording.some(files, 5)}",
            "Unpack it, and give the one with the data",
        )
    return files[0]
