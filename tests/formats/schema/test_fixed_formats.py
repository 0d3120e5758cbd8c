import pytest

from srecli import InputError

COUNTS = "1 1.\n6 1.\n0 2.\n3 1.\n"
CASRE_COUNTS = "Hours\n1 9 56 1\n1 .3E+01 56 2\n2 0 56 0\n3 5 28 0\n3 4 28 1\n3 1.0D0 28 3\x1a"


def test_smerfs_counts(read):
    data = read(COUNTS)
    assert (data.counts.tolist(), data.lengths.tolist()) == ([1, 6, 0, 3], [1, 1, 2, 1])
    assert (data.origin.layout, data.origin.warnings) == ("smerfs-counts", ())


def test_smerfs_times_with_zero_gaps(read):
    data = read("3\n0\n113.5\n81\n")
    assert (data.gaps.tolist(), data.origin.warnings) == ([3, 0, 113.5, 81], ())


def test_small_whole_numbers_may_be_counts(read):
    assert "--kind counts" in read("3\n1\n4\n1\n").origin.warnings[0]
    assert read("3\n1\n4\n1\n", kind="counts").failures == 9
    assert read("3 1.\n1 1.\n4 1.\n", kind="times").gaps.tolist() == [3, 1, 4]


def test_casre_times(read):
    data = read("Seconds\n 1  3 1\n 2 .144E+05 2.0\n 3 0 1\n")
    assert (data.gaps.tolist(), data.severities.tolist()) == ([3, 14400, 0], [1, 2, 1])
    assert str(data.unit) == "seconds"


def test_casre_counts_add_severities_and_take_lengths_and_totals_once(read):
    data = read(CASRE_COUNTS)
    assert (data.counts.tolist(), data.lengths.tolist()) == ([12, 0, 5], [56, 56, 28])
    assert read(CASRE_COUNTS, severity="2-3").counts.tolist() == [3, 0, 1]


def test_own_csv(read):
    times = read("time_between (hours),failures,severity\n3,1,2\n5,0,\n30,1,1\n2526,0,\n")
    assert (times.gaps.tolist(), times.tail, times.severities.tolist()) == ([3, 35], 2526, [2, 1])
    counts = read("interval_length (30d),failures,corrected,fraction\n1,6,2,0.5\n0.5,2,5,1\n")
    assert (str(counts.unit), counts.corrected.tolist(), counts.fraction.tolist()) == (
        "30d",
        [2, 5],
        [0.5, 1],
    )


def test_columns_names_the_roles(read):
    data = read("7 x 4\n14 y 6\n28 z 7\n", columns="end,skip,cumulative")
    assert (data.counts.tolist(), data.lengths.tolist()) == ([4, 2, 1], [7, 7, 14])
    assert read("1 5\n2 9\n", columns="index,time").gaps.tolist() == [5, 4]


@pytest.mark.parametrize(
    "saved",
    [
        COUNTS + "\n\n",
        COUNTS.rstrip() + "\x1a",
        COUNTS.replace("\n", "\r\n") + "\x1a\r\n",
        COUNTS.replace("\n", "\r"),
        COUNTS.replace(" ", "\t"),
        COUNTS.replace(" ", ","),
        COUNTS.replace(" ", ";").replace(".", ",0"),
        "# week 1 on\n" + COUNTS.replace("\n", " # checked\n", 1),
        COUNTS.encode("utf-8-sig"),
        COUNTS.encode("utf-16"),
        COUNTS.encode("utf-16-be"),
        ("# Prüfung\n" + COUNTS).encode("cp1252"),
    ],
)
def test_ordinary_ways_to_save_a_file_change_nothing(read, saved):
    data = read(saved)
    assert (data.counts.tolist(), data.total_time) == ([1, 6, 0, 3], 5)


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("12\n30\n1l3\n81\n", 3, "'1l3' is not a number"),
        ("1l3\n30\n12\n", 1, "not a number"),
        ("12\n30\n9\nabc\n", 4, "not a number"),
        ("12\nlost log\n9\n", 2, "not a number"),
        ("12\n30\n-113\n81\n", 3, "-113 is negative"),
        ("3\n30\nnan\n81\n", 3, "not a number"),
        ("NaN\n30\n9\n", 1, "not a number"),
        ("3\n#N/A\n81\n", 2, "not a number"),
        ("3\n1e999\n2\n", 2, "too large"),
        ("3\n1_000\n2\n", 2, "not a number"),
        ("4 1.\n2\n3 1.\n", 2, "empty"),
        ("4 1.\n2 1. 7\n3 1.\n", 2, "3 values"),
        ("Hours\n1 4 8 1\n3 2 8 1\n", 3, "jumps to 3"),
        ("Hours\n1 4 1\n2 5 1\n4 2 1\n", 4, "jumps to 4"),
        ("Hours\n1 4 8 1\n1 2 9 2\n", 3, "two lengths"),
        ("Hours\n1 4 8 1\n1 4 8 1\n", 3, "repeats a severity"),
        ("Hours\n1 9 8 0\n1 4 8 1\n", 2, "do not add up"),
        ("interval_length,failures\n1,4\n1,\n", 3, "empty"),
        ("interval_length,failures\n1,4\n0,2\n", 3, "length 0"),
        ("time_between,failures\n1,1\n5,3\n", 3, "3 failures"),
        ("3\n33\n146\n227\n", 1, "--columns time"),
        ("3,5\n12,25\n7,1\n", 1, "--decimal comma"),
        ("1 6\n2 1\n3 4\n", 1, "--"),
        ("no numbers here\n", 1, "no rows of numbers"),
        ("\0\1\2" * 99, 1, "binary"),
        ("", None, "empty"),
        ("0\n0\n", None, "no test time"),
    ],
)
def test_bad_input_names_its_line_and_cause(read, content, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(content)
    assert raised.value.line == line
    assert "data.txt" in str(raised.value)


@pytest.mark.parametrize(
    "options", [{"unit": "days"}, {"kind": "times"}, {"columns": "gap"}, {"columns": "x"}]
)
def test_options_that_contradict_the_file_are_refused(read, options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        read(CASRE_COUNTS, **options)
