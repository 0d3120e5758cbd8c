"""Writing to standard output, standard error and files, without losing anything."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from srecli.cli import platforms
from srecli.errors import InputError
from srecli.files import write_whole
from srecli.render.safe_text import printable
from srecli.render.wrapping import wrapped

_WIDTHS = (40, 100)


def encoding() -> str:
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def width(stream: TextIO | None) -> int:
    """The columns to lay text out in: the terminal's, within reason, and 80 anywhere else."""
    if stream is None or not platforms.is_terminal(stream):
        return 80
    asked = os.environ.get("COLUMNS", "")
    columns = int(asked) if asked.isdecimal() else 0
    with contextlib.suppress(OSError):
        columns = columns or os.get_terminal_size(stream.fileno()).columns
    return min(max(columns or 80, _WIDTHS[0]), _WIDTHS[1])


def write_out(text: str, as_encoding: str | None = None) -> None:
    try:
        _write(sys.stdout, text, as_encoding)
    except OSError as error:
        if not platforms.is_closed_pipe(error):
            raise InputError(
                f"cannot write the output: {error.strerror}", "Send it elsewhere"
            ) from None


def tell(message: str) -> None:
    """On standard error: one line in a log, and broken between words at a terminal."""
    lines = [printable(message)]
    if platforms.is_terminal(sys.stderr):
        lines = wrapped(lines[0], width(sys.stderr) - 1, indent="  ")
    with contextlib.suppress(OSError):
        _write(sys.stderr, "".join(f"{line}\n" for line in lines))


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
    from srecli.formats.sources.content import local_path

    for source in map(local_path, filter(None, inputs)):
        with contextlib.suppress(OSError):
            read = os.fstat(0) if source is None else source.stat()
            if target.is_file() and os.path.samestat(read, target.stat()):
                raise InputError(f"{option} {target} is an input file", "Choose another name")


def stream_behind(path: Path) -> int | Path | None:
    """The descriptor, device or pipe that a name leads to; None for a file that may be replaced."""
    with contextlib.suppress(OSError):
        if (named := platforms.open_stream_named(path)) is not None:
            return named
        found = path.stat()
        if not stat.S_ISREG(found.st_mode):
            return path
        # Replacing the log that this run writes to would lose what it holds.
        return next((fd for fd in (1, 2) if os.path.samestat(found, os.fstat(fd))), None)
    return None


def write_file(path: Path, content: bytes) -> None:
    stream = stream_behind(path)
    try:
        if stream is None:
            write_whole(Path(os.path.realpath(path)), content)
        else:
            _add(stream, content)
    except OSError as error:
        remedy = "Choose a file in a folder you can write to"
        if isinstance(error, FileNotFoundError):
            remedy = "Make its folder first, or choose another"
        elif platforms.may_be_locked(error):
            remedy = "Close it if it is open, as in Excel, or choose another name"
        raise InputError(f"cannot write {path}: {error.strerror}", remedy) from None


def _add(stream: int | Path, content: bytes) -> None:
    with open(stream, "ab", buffering=0, closefd=isinstance(stream, Path)) as file:
        try:
            while content:
                content = content[file.write(content) :]
        except OSError as error:
            if not platforms.is_closed_pipe(error):
                raise
