"""The entry point: every way that a run can end becomes one exit code and at most one message."""

import gc
import os
import sys

from srecli.cli import streams
from srecli.errors import InputError

BAD_INPUT, BUG, INTERRUPTED = 2, 70, 130
_LARGE_BLOCK = 16_000_000


def main() -> None:
    # The matrices are small, so more threads only cost time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes few cycles, and searching for them, also at exit, takes a tenth of its time.
    gc.set_threshold(200_000, 50, 100)
    # Once glibc has freed a large block, it reuses memory up to that size. Until then it takes
    # each working array from the system anew, which costs up to a third of a run.
    bytes(_LARGE_BLOCK)
    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


def run(arguments: list[str]) -> int:
    try:
        return _run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED


def _run(arguments: list[str]) -> int:
    import typer

    try:
        from srecli.cli.app import build

        code = build().main(arguments or ["--help"], prog_name="srecli", standalone_mode=False)
    except InputError as error:
        streams.tell(f"error: {error}")
        return BAD_INPUT
    except typer.TyperException as error:
        command = getattr(getattr(error, "ctx", None), "command_path", "srecli")
        streams.tell(f"error: {' '.join(error.format_message().split())} See {command} --help.")
        return BAD_INPUT
    except typer.Abort:
        return INTERRUPTED
    except Exception as error:
        if "--debug" in arguments:
            import traceback

            traceback.print_exc()
        streams.tell(
            f"error: this is a bug in srecli, not in your data ({type(error).__name__}: {error}). "
            "Please report it, with the output of the same command with --debug."
        )
        return BUG
    return (code or 0) if arguments else BAD_INPUT
