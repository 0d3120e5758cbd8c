"""Writing to standard output, standard error and files, without losing anything."""

import contextlib
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from srecli.errors import InputError
from srecli.render.safe_text import printable


def encoding() -> str:
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def write_out(text: str, as_encoding: str | None = None) -> None:
    try:
        _write(sys.stdout, text, as_encoding)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise InputError(
            f"cannot write the output: {error.strerror}", "Send it elsewhere"
        ) from None


def tell(message: str) -> None:
    """One line on standard error."""
    with contextlib.suppress(OSError):
        _write(sys.stderr, f"{printable(message)}\n")


def _write(stream: TextIO | None, text: str, as_encoding: str | None = None) -> None:
    if stream is None:
        return
    try:
        stream.flush()
        stream.buffer.write(text.encode(as_encoding or stream.encoding, "backslashreplace"))
        stream.buffer.flush()
    except OSError:
        # Python flushes again at exit; without this it would complain and change the exit code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


def refuse_overwrite(target: Path, inputs: Iterable[str | None], option: str) -> None:
    from srecli.formats.text import local_path

    for source in map(local_path, filter(None, inputs)):
        with contextlib.suppress(OSError):
            read = os.fstat(0) if source is None else source.stat()
            if target.is_file() and os.path.samestat(read, target.stat()):
                raise InputError(f"{option} {target} is an input file", "Choose another name")


def write_file(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".srecli-{os.getpid()}.tmp")
        try:
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror}", "Choose a file in a folder you can write to"
        ) from None
