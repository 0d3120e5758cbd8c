"""What only a real process shows: terminals, signals, completion, and what is imported."""

import os
import signal
import subprocess
import sys

import pytest

SLOW_RUN = """
import time
from srecli.analysis.growth import trend
from srecli.cli import main, progress_bar
from srecli.progress import tracked
progress_bar.PATIENCE = 0
trend.assess_trend = lambda *_: [time.sleep(60) for _ in tracked([1], "Waiting")]
main.main()
"""


def python(code, *words, **options):
    return subprocess.run(
        [sys.executable, "-c", code, *words], capture_output=True, text=True, **options
    )


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        ("--help", "numpy pydantic rich"),
        ("fit -h", "numpy pydantic"),
        (
            "decide sample:ntds --tm 1",
            "pandas scipy.stats scipy.optimize matplotlib plotext pydantic",
        ),
    ],
)
def test_a_command_imports_only_what_it_needs(words, unwanted):
    code = "import sys; from srecli.cli.main import run; run(sys.argv[1:]); print(*sys.modules)"
    imported = python(code, *words.split()).stdout.splitlines()[-1].split()
    assert "srecli.cli.app" in imported
    assert not set(unwanted.split()) & set(imported)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_ends_it_cleanly():
    screen, terminal = os.openpty()
    words = [sys.executable, "-c", SLOW_RUN, "trend", "sample:ntds"]
    environment = os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"}

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=terminal, env=environment, preexec_fn=heed_ctrl_c
    ) as run:
        os.close(terminal)
        shown = b""
        while b"Waiting" not in shown:
            shown += os.read(screen, 4096)
        run.send_signal(signal.SIGINT)
        while b"\x1b[?25h" not in shown:
            shown += os.read(screen, 4096)
        assert (run.stdout.read(), run.wait()) == (b"", 130)
    os.close(screen)
    assert b"Traceback" not in shown


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("dec", "decide"),
        ("early r", "rayleigh"),
        ("decide --req", "--require"),
        ("fit -f j", "json"),
    ],
)
def test_shell_completion(typed, offered):
    asked = {"_SRECLI_COMPLETE": "complete_bash", "COMP_WORDS": f"srecli {typed}"}
    asked["COMP_CWORD"] = str(len(typed.split()))
    done = python("from srecli.cli.main import main; main()", env=os.environ | asked)
    assert done.stdout.split() == [offered]
