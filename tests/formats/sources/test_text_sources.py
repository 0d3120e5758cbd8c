import pytest

from srecli import InputError

JAPANESE = "要約,課題キー,作成日\n落ちる,A-1,2025/03/11 9:00\n遅い,A-2,2025/03/13 9:00\n"


def test_another_code_page_is_asked_for_and_read(read):
    assert "--encoding" in read(JAPANESE.encode("cp932")).origin.warnings[0]
    assert read(JAPANESE.encode("cp932"), encoding="cp932").counts.tolist() == [1, 0, 1]


@pytest.mark.parametrize(("encoding", "named"), [("klingon", "not known"), ("ascii", "line 1")])
def test_a_wrong_encoding_is_refused(read, encoding, named):
    with pytest.raises(InputError, match=named):
        read(JAPANESE, encoding=encoding)


@pytest.mark.parametrize(
    ("command", "content"),
    [
        (
            ["effort"],
            "week,failures,試験\n" + "".join(f"{w},{9 - w},{w % 3}\n" for w in range(1, 8)),
        ),
        (["early", "rayleigh"], "phase,defects\n設計,8\n詳細,19\n実装,24\n単体,15\n結合,7\n"),
    ],
)
def test_the_plans_take_an_encoding(cli, write, command, content):
    ran = cli(*command, write(content.encode("cp932")), "--encoding", "cp932", "-f", "csv")
    assert ran.code == 0
    assert ran.out == cli(*command, write(content), "-f", "csv").out


@pytest.mark.parametrize(
    "summary",
    [
        '"' + "a long trace, line after line\n" * 20_000 + '"',
        r'"says \"no\", then stops"',
        '"says ""no"", then stops"',
        'a 5" screen',
        "# starts like a comment",
        "a; b; c | d",
    ],
    ids=lambda summary: summary[:12],
)
def test_free_text_loses_no_report(read, summary):
    data = read(f"Summary,Issue key,Created\n{summary},A-1,2025-03-11\nHang,A-2,2025-03-13\n")
    assert data.counts.tolist() == [1, 0, 1]


def test_an_export_cut_off_in_a_cell_is_refused(read):
    with pytest.raises(InputError, match="line 3: a quotation mark is never closed"):
        read('Created,Summary\n2025-03-11,a\n2025-03-13,"cut off\n')
