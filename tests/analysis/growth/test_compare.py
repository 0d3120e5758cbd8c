import math
from dataclasses import replace

import numpy as np
import pytest
import simulated
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import srecli
from srecli.analysis.growth.count_ratio import Count, ratio_interval
from srecli.data.failures import FailureCounts, FailureTimes
from srecli.data.units import Unit

OLD = [21, 19, 20, 18, 19, 17, 18, 16, 17, 15, 16, 14]
NEW = [10, 9, 11, 8, 7, 9]


def compare(*histories, **options):
    data = [simulated.counts(h) if isinstance(h, list) else h for h in histories]
    return srecli.compare(dict(zip("abcdef", data, strict=False)), **options)


def counts_file(counts, unit=" (weeks)"):
    return f"interval_length{unit},failures\n" + "".join(f"1,{n}\n" for n in counts)


def said(ran):
    return " ".join((ran.out + ran.err).split())


def test_histories_are_counted_to_the_age_of_the_youngest():
    result = compare(OLD, NEW, FailureTimes([1, 1, 4, 1], 20))
    assert result.age == 6
    assert [h.failures_at_age for h in result.histories] == [114, 54, 3]
    assert [h.failures for h in result.histories] == [210, 54, 4]
    assert [h.ratio for h in result.histories] == approx([1, 54 / 114, 3 / 114])
    assert [h.finding for h in result.histories] == ["baseline", "fewer", "fewer"]


def test_without_bursts_the_interval_is_jeffreys():
    share = stats.beta(12.5, 30.5).ppf([0.05, 0.95])
    interval = ratio_interval(Count(12, 1, 1e9), Count(30, 1, 1e9), 0.9)
    assert interval == approx(tuple(share / (1 - share)))


def test_another_baseline_inverts_the_ratio_and_no_unit_changes_it():
    one, other = compare(OLD, NEW).histories[1], compare(OLD, NEW, baseline="b").histories[1]
    assert (other.name, other.finding) == ("a", "more")
    assert (other.ratio_low, other.ratio_high) == approx((1 / one.ratio_high, 1 / one.ratio_low))
    scaled = compare(simulated.counts(OLD, 0.1), simulated.counts(NEW, 0.1)).histories[1]
    assert (scaled.ratio_low, scaled.ratio_high) == approx((one.ratio_low, one.ratio_high))


@pytest.mark.parametrize("bursts", ["none", "clusters", "spells"])
def test_the_interval_holds_the_true_ratio(bursts):
    random, means = np.random.default_rng(4), 30 * np.exp(-np.arange(12) / 6)

    def draw(means):
        size = 4 if bursts == "clusters" else 1
        pace = random.gamma(4, 1 / 4, 12) if bursts == "spells" else 1
        return simulated.counts(size * random.poisson(means * pace / size))

    pairs = [compare(draw(means), draw(means / 2)).histories[1] for _ in range(300)]
    assert 0.86 < np.mean([h.ratio_low < 0.5 < h.ratio_high for h in pairs]) < 0.99
    assert np.mean([h.finding == "fewer" for h in pairs]) > 0.4


def test_one_burst_makes_no_finding_where_a_steady_excess_does():
    assert compare([5] * 12, [10] * 12).histories[1].finding == "more"
    assert compare([5] * 12, [*[5] * 6, 65, *[5] * 5]).histories[1].finding == "unclear"


def test_no_figure_is_invented_for_want_of_failures_or_intervals():
    clean = compare(OLD, [0] * 12).histories[1]
    assert (clean.ratio, clean.ratio_low, clean.finding) == (0, 0, "fewer")
    over_none = compare([0] * 12, OLD).histories[1]
    assert (over_none.ratio, over_none.ratio_high) == (math.inf, math.inf)
    assert "no failure" in over_none.reason
    assert math.isnan(compare([0, 0], [0, 0]).histories[1].ratio)
    young = compare(OLD, [3]).histories[1]
    assert (young.ratio, young.ratio_low, young.finding) == (3 / 21, None, "unclear")


def test_intervals_stay_whole_where_they_can():
    whole = compare(simulated.counts(OLD, 7), [1] * 30)
    assert (whole.age, whole.warnings) == (28, ())
    assert [h.failures_at_age for h in whole.histories] == [78, 28]
    shared = compare(simulated.counts(OLD, 7), simulated.counts([1] * 6, 2.9))
    assert shared.age == approx(17.4)
    assert shared.histories[0].failures_at_age == approx(40 + 20 * 3.4 / 7)
    assert "is an estimate" in shared.warnings[0]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (simulated.counts([3, 2], 0.25), "before a has finished an interval"),
        (replace(simulated.counts(NEW), start=50), "no age in common"),
        (replace(simulated.counts(NEW), unit=Unit("days")), "a states no time unit"),
    ],
)
def test_histories_that_cannot_be_compared_are_refused(other, message):
    with pytest.raises(srecli.InputError, match=message):
        compare(OLD, other)


def test_a_list_is_named_by_its_sources():
    parts = [srecli.read("sample:tracker", where=f"Component/s={name}") for name in ("ui", "api")]
    assert srecli.compare(parts).baseline == "sample:tracker (1)"
    with pytest.raises(srecli.InputError, match="twice"):
        srecli.compare([srecli.read("sample:ntds"), srecli.read("sample:ntds")])


ROWS = st.lists(st.tuples(st.sampled_from([0, 0, 0.5, 1, 9, 1e9]), st.floats(0.5, 3)), min_size=6)


@given(ROWS, ROWS)
def test_the_ratio_lies_in_its_interval_or_says_why_not(first, second):
    entry = compare(*(FailureCounts(*np.array(rows).T) for rows in (first, second))).histories[1]
    if entry.ratio_low is None:
        assert entry.reason
    else:
        assert 0 <= entry.ratio_low <= entry.ratio <= entry.ratio_high


class TestCommand:
    @pytest.fixture(autouse=True)
    def files(self, write):
        write(counts_file(OLD), "old.csv")
        write(counts_file(NEW), "new.csv")

    def test_every_format_gives_the_same_answer(self, cli):
        run = "compare", "old.csv", "new.csv"
        text = said(cli(*run, "--plot"))
        assert "new.csv had clearly fewer failures than old.csv: 54 against 114." in text
        assert "* old.csv # new.csv | equal age" in text
        answer = cli(*run, "-f", "json").json
        assert (answer["age"], answer["histories"][1]["data"]["unit"]) == (6, "weeks")
        assert cli(*run, "-f", "csv").out.splitlines()[2].startswith("new.csv,6,54,6,54,0.4736")

    def test_the_settings_file_names_the_baseline_and_level(self, cli, write):
        write('baseline = "new.csv"\nlevel = 0.8\n', "srecli.toml")
        answer = cli("compare", "old.csv", "new.csv", "-f", "json").json
        assert (answer["baseline"], answer["level"]) == ("new.csv", 0.8)

    @pytest.mark.parametrize(
        ("arguments", "message"),
        [
            ([], "needs two histories"),
            (["./old.csv"], "given twice"),
            (["sample:ntds"], "old.csv is in weeks and sample:ntds is in days"),
            (["new.csv", "--baseline", "x"], "Choose among old.csv, new.csv"),
            (["new.csv", "--level", 90], "--level 90 is out of range"),
            (["new.csv", "--after", 8], "new.csv"),
            (["new.csv", "-o", "new.csv"], "--output"),
        ],
    )
    def test_bad_usage_gets_one_message(self, cli, arguments, message):
        ran = cli("compare", "old.csv", *arguments)
        assert (ran.code, ran.out) == (2, "")
        assert message in ran.err

    def test_a_copy_is_pointed_out(self, cli, write):
        write(counts_file(OLD), "copy.csv")
        assert "copy.csv is an exact copy of old.csv" in cli("compare", "old.csv", "copy.csv").err

    def test_versions_are_in_order_and_each_starts_at_its_own_first_report(self, cli, write):
        reports = [("1.10", 3, 1), ("1.9", 1, 4)]
        rows = [
            f"A-{month}-{day}-{i},{version},2025-{month:02}-{day:02}\n"
            for version, month, daily in reports
            for day in range(1, 13)
            for i in range(daily)
        ]
        file = write("Issue key,Affects Version/s,Created\n" + "".join(rows), "bugs.csv")
        answer = cli("compare", file, "--group-by", "Affects Version/s", "-f", "json").json
        found = [(h["name"], h["failures_at_age"]) for h in answer["histories"]]
        assert found == [("1.9", 48), ("1.10", 12)]
