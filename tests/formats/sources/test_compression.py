"""Packed files read as what they hold."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest
from workbooks import xlsx

from srecli import InputError

WEEKS = b"week,bugs\n1,9\n2,4\n3,5\n"


def zipped(*contents, names=("bugs.csv", "more.csv")):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in zip(names, contents, strict=False):
            archive.writestr(name, content)
    return saved.getvalue()


PACKERS = gzip.compress, lzma.compress, bz2.compress, zipped


@pytest.mark.parametrize("pack", PACKERS)
def test_text_and_workbooks_are_unpacked(read, pack):
    book = xlsx({"A": [["week", "bugs"], [1, 9], [2, 4], [3, 5]]})
    assert read(pack(WEEKS)).counts.tolist() == read(pack(book)).counts.tolist() == [9, 4, 5]


@pytest.mark.parametrize("pack", PACKERS)
def test_the_limit_holds_for_the_unpacked_bytes(read, monkeypatch, pack):
    monkeypatch.setattr("srecli.formats.sources.content.MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacked file is over the limit"):
        read(pack(WEEKS + b"\n" * 1_000_000))


@pytest.mark.parametrize("pack", PACKERS)
def test_a_download_that_was_cut_short_is_refused(read, pack):
    with pytest.raises(InputError, match="damaged"):
        read(pack(WEEKS * 50)[:-9])


def test_a_zip_must_hold_one_file(read):
    assert read(zipped(WEEKS, b"\0", names=("a.csv", "__MACOSX/._a.csv"))).failures == 18
    with pytest.raises(InputError, match=r"2 files: bugs\.csv, more\.csv"):
        read(zipped(WEEKS, WEEKS))
