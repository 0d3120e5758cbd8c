"""Writing a file without ever leaving half of it."""

import os
import stat
from pathlib import Path


def write_whole(target: Path, content: bytes) -> None:
    """In one step, so that a failure leaves the old file whole."""
    draft = target.with_name(f".srecli-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            # Still ours to write: Windows could not delete a read-only draft.
            draft.chmod(target.stat().st_mode | stat.S_IWUSR)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
