"""The bytes behind a FILE argument."""

import hashlib
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO

from srecli.errors import InputError
from srecli.formats import samples

MAX_BYTES = 200_000_000
_BLOCK = 1 << 20


@dataclass(frozen=True)
class Content:
    """Bytes that can be gone through many times. A large file's stay on the disk."""

    held: bytes | Path

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        held = self.held
        try:
            with held.open("rb") if isinstance(held, Path) else io.BytesIO(held) as file:
                yield file
        except OSError as error:
            raise _unreadable(error) from None

    def blocks(self) -> Iterator[bytes]:
        with self.opened() as file:
            while block := file.read(_BLOCK):
                yield block

    def head(self) -> bytes:
        return next(self.blocks(), b"")

    def whole(self) -> bytes:
        return b"".join(self.blocks())

    @cached_property
    def sha256(self) -> str:
        digest = hashlib.sha256()
        for block in self.blocks():
            digest.update(block)
        return digest.hexdigest()


class InMemory(str):
    """A FILE argument that is only a name, and brings its own bytes."""

    content: bytes

    @classmethod
    def of(cls, name: str, content: str | bytes) -> "InMemory":
        source = cls(name)
        source.content = content.encode() if isinstance(content, str) else content
        return source


def source_name(source: str) -> str:
    return "standard input" if source == "-" else samples.name_of(str(source))


def local_path(source: str) -> Path | None:
    """The file behind a FILE argument; None for standard input."""
    if source == "-":
        return None
    return samples.path(source) if source.startswith(samples.PREFIX) else Path(source)


def load(source: str) -> Content:
    path = local_path(source)
    try:
        if isinstance(source, InMemory):
            held = source.content
        elif path is None:
            held = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        elif (size := path.stat().st_size) > MAX_BYTES:
            raise too_large()
        elif size > _BLOCK and path.is_file():
            return Content(path)
        else:
            with path.open("rb") as file:
                held = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise _unreadable(error) from None
    if len(held) > MAX_BYTES:
        raise too_large()
    return Content(held)


def too_large(state: str = "") -> InputError:
    return InputError(
        f"the {state}file is over the limit of {MAX_BYTES // 1_000_000} MB",
        "Export fewer columns, or split it and give the parts with --pool",
    )


def _unreadable(error: OSError) -> InputError:
    return InputError(f"cannot be read: {error.strerror}", "Check the path, or try sample:sys1")
