"""Running srecli on a real pseudo-terminal, and typing at its prompts."""

import contextlib
import os
import re
import select
import subprocess
import sys

import pytest

_PATIENCE = 300


class Terminal:
    def __init__(self, *words):
        self.keyboard, screen = pytest.importorskip("pty").openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "srecli", *map(str, words)],
            stdin=screen,
            stdout=screen,
            stderr=screen,
            env=os.environ | {"TERM": "dumb", "COLUMNS": "80"},
        )
        os.close(screen)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)

    def read(self):
        """All that is shown until the next prompt, or the end."""
        shown = b""
        with contextlib.suppress(OSError):
            while not shown.endswith(b"> "):
                assert select.select([self.keyboard], [], [], _PATIENCE)[0], shown
                if not (more := os.read(self.keyboard, 4096)):
                    break
                shown += more
        return shown.decode().replace("\r", "")

    def type(self, text):
        os.write(self.keyboard, text.encode())

    def answer(self, question, reply):
        """Wait for a question with these words, and reply. Gives all that came before the reply."""
        shown = self.read()
        assert question in " ".join(shown.split()), shown
        self.type(f"{reply}\n")
        return shown

    def choose(self, question, label):
        shown = self.read()
        assert question in " ".join(shown.split()), shown
        self.type(re.findall(rf"(?m)^ *(\d+)\) .*{label}", shown)[0] + "\n")
        return shown

    def ended(self):
        """The exit code, and the last that was shown."""
        shown = self.read()
        assert not shown.endswith("> "), shown
        return self.process.wait(), shown
