"""From a file or standard input to bytes, and from bytes to text."""

import codecs
import re
import sys
from pathlib import Path

from srecli.errors import InputError
from srecli.formats import samples

MAX_BYTES = 200_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def local_path(source: str) -> Path | None:
    """The file behind a FILE argument; None for standard input."""
    if source == "-":
        return None
    return samples.path(source) if source.startswith(samples.PREFIX) else Path(source)


def load(source: str) -> bytes:
    path = local_path(source)
    try:
        if path is None:
            content = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        elif path.stat().st_size > MAX_BYTES:
            raise too_large()
        else:
            with path.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}", "Check the path, or try sample:sys1"
        ) from None
    if len(content) > MAX_BYTES:
        raise too_large()
    return content


def too_large(state: str = "") -> InputError:
    return InputError(
        f"the {state}file is over the limit of {MAX_BYTES // 1_000_000} MB",
        "Export fewer columns, or split it and group each part with --interval",
    )


def decode(content: bytes) -> str:
    """The text, with plain line ends and without a byte-order mark or Ctrl-Z."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    text = text.replace("\r", "\n").replace("\x1a", "").replace("\f", "").rstrip("\0")
    text = _CODE_FENCE.sub("", text) if text.lstrip().startswith("```") else text
    if not text or text.isspace():
        raise InputError("the file is empty", "Give a file of failure times or counts")
    controls = list(_CONTROL.finditer(text, 0, 4096))
    if 100 * len(controls) > min(len(text), 4096):
        raise InputError(
            "this is a binary file, not text",
            "Save the data as text, CSV or a workbook",
            line=text.count("\n", 0, controls[0].start()) + 1,
        )
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return "utf-8"
