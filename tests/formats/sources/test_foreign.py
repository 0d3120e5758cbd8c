"""Files that srecli is not for are called what they are."""

import gzip

import pytest
from constructed_files import table

from srecli import InputError


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('<testsuites><testsuite name="a"><testcase time="1"/></testsuite></testsuites>', "JUnit"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3\0\4\3\1", mtime=0), "data file of R"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1", mtime=0), "data file of R"),
        (table("time,status", [3, 9, 12, 60, 60], [1, 1, 1, 0, 0]), "lifetimes of parts"),
        (table("Serial,Hours,F/S", "abcde", [31, 9, 60, 12, 60], "FFSFS"), "lifetimes of parts"),
        (
            table(
                "Bug ID,Title,Fix hours", range(701, 705), ["It hangs on save"] * 4, [3.5, 1, 8, 2]
            ),
            "no creation date",
        ),
        (
            table("Project,Type,Status,CVSS", "abab", ["bug"] * 4, ["Fixed"] * 4, [3.5, 9.8, 5, 2]),
            "no creation date",
        ),
    ],
)
def test_other_kinds_of_file(read, content, said):
    with pytest.raises(InputError, match=said):
        read(content)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["-f", "json", "-o"], "own verdict"),
        (["-f", "csv", "-o"], "own verdict"),
        (["--report"], "own record"),
    ],
)
def test_its_own_output(cli, words, said):
    cli("decide", "sample:ntds", "--rc", 5, "-m", "nhpp", *words, "out.json")
    ran = cli("ingest", "out.json")
    assert (ran.code, said in ran.err) == (2, True)
