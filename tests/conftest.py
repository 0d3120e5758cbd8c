import io
import json
import os
import sys
from dataclasses import dataclass

# Before numpy loads: the matrices are small, and the other cores run other tests.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest
from advice_audit import audited
from hypothesis import settings

import srecli
from srecli.cli.main import run
from srecli.formats import reader

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture(autouse=True)
def advice_is_tried(monkeypatch):
    monkeypatch.setattr(reader, "read_groups", audited(reader.read_groups))


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        code = run([str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return call


@pytest.fixture
def write(tmp_path):
    def make(content, name="data.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture
def read(write):
    return lambda content, **options: srecli.read(write(content), **options)


@pytest.fixture
def limits_allowed():
    """For tests that call the mathematics directly, which reaches its limits through 0/0."""
    with np.errstate(all="ignore"):
        yield
