"""A product's releases from one export. Every export here is simulated or constructed."""

import datetime

import numpy as np
import products
import pytest

import srecli
from srecli.data.first_day import first_day
from srecli.formats.ship_days import ShipDays, read_ship_days
from srecli.formats.table.table import Notation
from srecli.formats.versions import Version, version_order

PRODUCT = products.product({"1.8": 1, "1.9": 1, "1.10": 1, "1.11": 1})
TODAY = PRODUCT.today


def ago(days):
    return TODAY - datetime.timedelta(days)


@pytest.fixture
def release(write):
    def read(name="1.11", more=(), export=None, listed=None, **options):
        file = write(export or PRODUCT.export(*more), "bugs.csv")
        options = {
            "releases": write(listed or PRODUCT.releases(), "releases.csv"),
            "end": TODAY,
        } | options
        return srecli.read(file, release=name, **options)

    return read


def names(data):
    return [each.origin.release for each in data.origin.earlier]


def figures(data):
    field = srecli.predict(data, field="26w", models="nhpp").field
    return [(each.name, each.tested, each.field) for each in field.earlier]


def true_figures(*versions):
    return [(v, PRODUCT.count(v, -999, 0), PRODUCT.count(v, 1, 182)) for v in versions]


def test_the_sample_is_the_simulation():
    sample = products.product()
    assert (products.SAMPLES / "product.csv").read_text() == sample.export()
    assert (products.SAMPLES / "product-releases.csv").read_text() == sample.releases()


def test_versions_sort_as_versions():
    ordered = ["1.2", "v1.9", "1.10-beta2", "1.10-rc1", "1.10", "1.10.1", "V2.0.0", "10"]
    keys = list(map(version_order, ordered))
    assert keys == sorted(keys)


@pytest.mark.parametrize(
    ("name", "model", "coarse"),
    [
        ("2.3.1", "2.4", "2.3"),
        ("v2.3-rc1", "2.4", "v2.3"),
        ("2.3-rc1", "2.4.0", "2.3"),
        ("2.3.1", "2.4.0", "2.3.1"),
        ("17.0.2", "18", "17"),
        ("R2024a", "R2024b", "R2024a"),
        ("2024-Q1", "2024-Q3", "2024-Q1"),
        ("trunk", "2.4", "trunk"),
    ],
)
def test_a_version_is_as_coarse_as_the_one_asked_for(name, model, coarse):
    assert Version.of(name).as_coarse_as(Version.of(model)).name == coarse


@pytest.mark.parametrize(
    "options",
    [{}, {"interval": "1w"}, {"workdays": "mon-fri"}, {"start": ago(100)}, {"after": "2w"}],
)
def test_the_earlier_releases_are_whole_however_this_one_is_read(release, options):
    assert figures(release(**options)) == true_figures("1.8", "1.9", "1.10")


def test_only_lower_versions_are_earlier(release):
    data = release("1.9")
    assert (names(data), data.failures) == (["1.8"], PRODUCT.count("1.9", -999, 9999))
    assert data.origin.ship_day == PRODUCT.ship_days["1.9"]


def test_each_earlier_release_is_as_it_stood_on_the_day(release):
    day = PRODUCT.ship_days["1.10"] + datetime.timedelta(100)
    last = srecli.predict(release(until=day), field="26w", models="nhpp").field.earlier[-1]
    assert (last.name, last.field, last.found) == ("1.10", None, PRODUCT.count("1.10", 1, 100))


def test_the_hours_of_testing_do_not_hide_the_field(release, write):
    shipped = PRODUCT.ship_days["1.10"]
    days = (shipped - datetime.timedelta(days) for days in range(10, 150))
    hours = write("date,hours\n" + "".join(f"{day},8\n" for day in days), "hours.csv")
    field = srecli.predict(release("1.10", effort=hours), field="26w", models="nhpp").field
    assert field.low == field.high == PRODUCT.count("1.10", 1, 182)


def test_a_report_counts_under_the_earliest_release_that_it_names(release):
    data = release(
        more=[f'X-1,Highest,"1.11, 1.10",{ago(50)},', f'X-2,Low,"1.12, 1.11",{ago(9)},{ago(8)}']
    )
    assert data.failures == PRODUCT.count("1.11", -999, 0) + 1
    assert figures(data)[-1][2] == PRODUCT.count("1.10", 1, 182) + 1


def test_an_open_fault_of_an_earlier_release_is_open_in_this_one_too(release):
    data = release(more=[f"X-1,Highest,1.8,{ago(50)},", f"X-2,Highest,1.12,{ago(3)},"], tested=True)
    decision = srecli.decide(data, max_open={"Highest": 0})
    ids = [fault.id for fault in decision.open]
    assert (decision.verdict, "X-1" in ids, "X-2" in ids) == ("HOLD", True, False)
    assert srecli.predict(data, field="26w", models="nhpp").field.tested == data.failures


def test_patches_and_candidates_count_under_their_release(release):
    data = release(
        more=[f"X-1,Low,1.10.1,{ago(99)},{ago(98)}", f"X-2,Low,1.11-rc1,{ago(9)},{ago(8)}"]
    )
    assert data.failures == PRODUCT.count("1.11", -999, 0) + 1
    assert figures(data)[-1][2] == PRODUCT.count("1.10", 1, 182) + 1


def test_a_release_that_is_compared_with_patches_is_told(release):
    data = release("1.11.0", [f"X-1,Low,1.10.1,{ago(99)},{ago(98)}"])
    assert any("--release 1.11 counts each patch" in each for each in data.origin.warnings)


def test_another_products_versions_are_no_earlier_releases(release):
    export = PRODUCT.export(f"X-1,Low,android 1.2,{ago(99)},", f"X-2,Low,android 1.3,{ago(9)},")
    data = release(export=export)
    assert names(data) == ["1.8", "1.9", "1.10"]
    assert not any(fault.id.startswith("X") for fault in data.faults.open_reports())


def test_code_names_go_by_their_ship_days(release):
    export, listed = PRODUCT.export(), PRODUCT.releases()
    for number, name in {"1.8": "Oak", "1.9": "Elm", "1.10": "Yew", "1.11": "Ash"}.items():
        export, listed = export.replace(f",{number},", f",{name},"), listed.replace(number, name)
    assert names(release("ash", export=export, listed=listed)) == ["Oak", "Elm", "Yew"]


def test_a_stray_early_report_starts_no_clock(release):
    data = release(more=[f"X-1,Low,1.11,{ago(800)},{ago(5)}"])
    assert data.total_time == release().total_time
    assert any(str(ago(800)) in each for each in data.origin.warnings)


def test_nor_does_it_in_compare(write):
    def ratios(*more):
        groups = srecli.read_groups(write(PRODUCT.export(*more)), "Affects Version/s")
        return {
            each.name: each.ratio for each in srecli.compare(groups.parts, baseline="1.8").histories
        }

    assert ratios(f"X-1,Low,1.11,{ago(1500)},{ago(5)}") == pytest.approx(ratios(), abs=0.02)


@pytest.mark.parametrize(
    ("days", "first"),
    [
        ([-700, *range(40)], 0),
        ([-700, -350, *range(40)], 0),
        ([-20, *range(40)], -20),
        ([0, 40, 70, 95, 110, 120, 126, 130], 0),
        ([*range(10), *range(100, 140)], 0),
        ([-700, 0, 1], -700),
    ],
)
def test_only_a_few_reports_before_a_long_silence_are_strays(days, first):
    assert first_day(np.array(days, "datetime64[D]")) == np.datetime64(first, "D")


def test_reports_without_a_version_are_a_doubt_where_they_could_change_the_verdict(release):
    def judged(count, **options):
        more = [f"X-{n},Low,,{ago(n % 90)},{ago(n % 90)}" for n in range(count)]
        decision = srecli.decide(release(more=more, tested=True, **options), field="26w", rc="2x")
        return decision.verdict, [doubt.kind for doubt in decision.doubts]

    assert judged(2) == ("RELEASE", [])
    assert judged(300) == ("INCONCLUSIVE", ["no-version"])
    assert judged(300, exclude="Affects Version/s=(none)") == ("RELEASE", [])


def test_releases_that_shipped_before_the_export_begins_are_left_out(release):
    since = PRODUCT.ship_days["1.8"] + datetime.timedelta(20)
    recent = products.Product([r for r in PRODUCT.reports if r[0] > since], {}, TODAY)
    assert names(release(export=recent.export())) == ["1.9", "1.10"]


def test_each_group_has_its_own_earlier_releases(write):
    file, listed = write(PRODUCT.export(), "bugs.csv"), write(PRODUCT.releases(), "releases.csv")
    groups = srecli.read_groups(file, "Priority", release="1.11", releases=listed)
    assert figures(groups.whole) == true_figures("1.8", "1.9", "1.10")
    assert figures(groups.parts["Low"])[0][2] == PRODUCT.count("1.8", 1, 182, ["Low"])


def test_the_trackers_own_dates_serve_where_none_is_listed():
    listed = ShipDays({Version.of("1.9"): ago(1)}).before({"v1.9.0": ago(2), "app-1.10": ago(3)})
    assert [listed.when(Version.of(name)) for name in ("1.9", "1.10", "1.11")] == [
        ago(1),
        ago(3),
        None,
    ]


def test_a_report_log_brings_its_releases_dates(write):
    facts = [
        "srecli report log, version 1",
        "tracker: jira",
        "url: https://jira.example.com/projects/SIM",
        "bugs: the issues of type Bug",
        f"count: {len(PRODUCT.reports)}",
        "closed statuses: Done",
        "severities: Highest, High, Medium, Low",
        "releases: " + ", ".join(f"{day} {name}" for name, day in PRODUCT.ship_days.items()),
        "checksum: 0",
    ]
    heading = (
        "id,title,type,status,resolution,severity,components,versions,milestones,labels,created,"
        "closed,updated,status history,severity history"
    )
    rows = [
        f"S-{n},Simulated,Bug,Open,,{priority},,{version},,,{at},,{at},{at} Open,{at} {priority}"
        for n, (day, version, priority, _) in enumerate(PRODUCT.reports)
        for at in [f"{day}T09:00:00Z"]
    ]
    log = write("\n".join([*(f"# {fact}" for fact in facts), "", heading, *rows, ""]), "log.csv")
    assert figures(srecli.read(log, release="1.11")) == true_figures("1.8", "1.9", "1.10")


@pytest.mark.parametrize(
    "text",
    [
        "version,date\n1.9,2025-01-06\n1.10,2025-03-14\n",
        "1.9,2025-01-06\r\n1.10,2025-03-14\r\n",
        "\ufeffVersion;Released\n1.9;06.01.2025\n1.10;14.03.2025\n",
        "date,version\n2025-01-06,1.9\n2025-03-14,1.10\n",
        "name,note,date\n1.9,first,6 Jan 2025\n1.10,,14 Mar 2025\n",
        "v1.9.0 2025-01-06\nv1.10.0 2025-03-14\n",
        "2025-01-06 12:00:00 +0100 v1.9\n2025-03-14 09:00:00 +0100 v1.10\n",
        "app-1.9,2025-01-06T12:00:00Z\napp-1.10,2025-03-14T12:00:00Z\n",
        "refs/tags/v1.9 Mon Jan 6 12:00:00 2025 +0100\n"
        "refs/tags/v1.10 Fri Mar 14 09:00:00 2025 -0500\n",
        "v1.9 Mon Jan 6 12:00:00 2025 +0100\nv1.10 Fri Mar 14 09:00:00 2025 -0500\n",
        "2025-03-14 09:00:00 +0100  (HEAD -> main, tag: v1.10, tag: v1.10-rc2)\n"
        "2025-02-01 09:00:00 +0100  (origin/topic)\n2025-01-06 12:00:00 +0100  (tag: v1.9)\n",
    ],
)
def test_the_ship_days_are_read_as_people_and_git_write_them(write, text):
    listed = read_ship_days(str(write(text, "releases.csv")), Notation())
    days = [str(listed.when(Version.of(name))) for name in ("1.9", "1.10")]
    assert days == ["2025-01-06", "2025-03-14"]


def relisted(version, date):
    return PRODUCT.releases().replace(
        f"{version},{PRODUCT.ship_days[version]}", f"{version},{date}"
    )


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"name": "2.0"}, "no report names the release '2.0'. Choose among 1.11, 1.10, 1.9, 1.8"),
        ({"name": "1"}, "no report names the release '1'"),
        ({"name": 1.10}, "Give it as text"),
        ({"listed": relisted("1.9", "2022-02-30")}, "releases.csv, line 3"),
        ({"listed": relisted("1.9", "2052-04-04")}, "over a year after the export ends"),
        ({"listed": relisted("1.9", "2012-04-04")}, "long before its first report"),
        ({"listed": PRODUCT.releases() + "1.9,2022-05-05\n"}, "listed twice"),
        ({"listed": PRODUCT.releases() + "v1.9.0,2022-05-05\n"}, "different ship dates"),
        ({"listed": "v1.8\nv1.9\n"}, "has no date"),
        ({"listed": "version,date\n"}, "lists no release"),
        ({"shipped": ago(-30)}, "after the end of the data"),
        ({"shipped": "soon"}, "no clear date"),
        ({"export": "week,failures\n1,3\n2,1\n"}, "--release|--end"),
    ],
)
def test_bad_input_gets_one_clear_error(release, options, error):
    with pytest.raises(srecli.InputError, match=error):
        release(**options)


def test_the_field_needs_every_earlier_ship_day_or_word_that_there_was_none(release):
    without = PRODUCT.releases().replace(f"1.9,{PRODUCT.ship_days['1.9']}\n", "")
    with pytest.raises(srecli.InputError, match=r"the day on which 1\.9 shipped"):
        figures(release(listed=without))
    assert figures(release(listed=without + "1.9,\n")) == true_figures("1.8", "1.10")


def test_a_single_history_takes_its_ship_day(read):
    counts = "week,failures\n" + "".join(f"{week},{week % 5}\n" for week in range(1, 31))
    field = srecli.predict(read(counts, shipped="20w"), field="4w", models="nhpp").field
    assert (field.tested, field.low, field.high) == (40, 10, 10)
    with pytest.raises(srecli.InputError, match="after the end of the data"):
        read(counts, shipped=31)


class TestLike:
    WHERE = "--where", "Affects Version/s=1.11", "-m", "nhpp"

    @pytest.fixture(autouse=True)
    def files(self, write):
        write(PRODUCT.export(), "all.csv")
        write(PRODUCT.releases(), "releases.csv")
        own = [report for report in PRODUCT.reports if report[1] == "1.8"]
        write(products.Product(own, {}, TODAY).export(), "v1.8.csv")

    def test_an_earlier_file_is_read_whatever_version_where_picks(self, cli):
        options = "--like", "v1.8.csv", "--releases", "releases.csv", "--field", "26w", "-f", "json"
        (earlier,) = cli("predict", "all.csv", *self.WHERE, *options).json["field"]["earlier"]
        assert (earlier["name"], earlier["tested"], earlier["field"]) == true_figures("1.8")[0]

    @pytest.mark.parametrize("picked", [WHERE, ("--release", "1.11")])
    @pytest.mark.parametrize("with_ids", [True, False])
    def test_the_whole_export_is_no_earlier_release(self, cli, write, picked, with_ids):
        lines = PRODUCT.export().splitlines(keepends=True)
        write("".join(line if with_ids else line.partition(",")[2] for line in lines), "copy.csv")
        ran = cli("predict", "all.csv", *picked, "--like", "copy.csv")
        assert (ran.code, "--release NAME" in ran.err) == (2, True)

    def test_a_release_of_the_export_is_not_given_again(self, cli, write):
        rows = [line for line in PRODUCT.export().splitlines() if ",1.8," in line]
        write("\n".join([products.HEADING, *rows]), "old.csv")
        ran = cli("predict", "all.csv", "--release", "1.11", "--like", "old.csv")
        assert (ran.code, "given twice" in ran.err) == (2, True)
