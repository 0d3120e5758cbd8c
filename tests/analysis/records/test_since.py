import json

import pytest
from trackers import HALF_YEAR, day, export, found_days

import srecli

RULE = {"rc": 20, "life": "1y", "tm": "2d", "max_open": "High=3", "models": "nhpp"}
BUGS = export(found_days(5), [(30, None, "Low")])
WEEKLY = [31, 25, 18, 14, 10, 7, 5, 4, 2, 2, 1, 1]


@pytest.fixture
def recorded(tmp_path):
    def record(data, **rule):
        srecli.report(srecli.decide(data, **rule), path := tmp_path / "record.json")
        return path

    return record


def weekly(counts, fixed=None):
    rows = zip(counts, fixed or counts, strict=True)
    return "interval_length (weeks),failures,corrected\n" + "".join(f"1,{a},{b}\n" for a, b in rows)


@pytest.mark.parametrize(
    ("change", "is_looser"),
    [
        ({"rc": 21}, True),
        ({"rc": "1-2=20"}, True),
        ({"life": "90d"}, True),
        ({"tm": "1d"}, True),
        ({"max_open": ()}, True),
        ({"max_open": "Highest=3"}, True),
        ({"chance": 0.7}, True),
        ({"ignore_open": True}, True),
        ({"require": "mission"}, True),
        ({"compression": 3}, True),
        ({"rc": 5, "tm": "1d"}, True),
        ({"rc": 19}, False),
        ({"rc": [20, "1=2"]}, False),
        ({"life": None}, False),
        ({"max_open": 3}, False),
        ({"chance": 0.9}, False),
    ],
)
def test_a_rule_that_asks_less_in_any_respect_is_looser(read, recorded, change, is_looser):
    data = read(BUGS, **HALF_YEAR)
    since = srecli.decide(data, **RULE | change, since=recorded(data, **RULE)).since
    assert {each.option for each in since.rule} == change.keys()
    assert since.loosened == is_looser
    assert {each.cause for each in since.causes} <= {"rule"}


def test_a_looser_rule_that_opens_the_gate_says_what_the_earlier_one_gives(read, recorded):
    data = read(BUGS, **HALF_YEAR)
    record = recorded(data, **RULE | {"max_open": 0})
    decision = srecli.decide(data, **RULE, since=record)
    assert (decision.verdict, decision.since.verdict_by_earlier_rule) == ("RELEASE", "HOLD")
    assert decision.warnings[-1].endswith("By the earlier rule it is HOLD.")


def test_one_rule_is_the_same_from_the_shell_the_settings_and_python(cli, write):
    write(BUGS, "bugs.csv")
    words = "bugs.csv", "--start", day(0), "--end", day(179)
    cli("decide", *words, "--rc", "20.0", "--rc", "1=2", "--tm", 2, "--report", "record.json")
    settings = write('rc = {"1" = 2, all = 20}\ntm = 2\n', "rule.toml")
    since = cli("decide", *words, "--config", settings, "--since", "record.json", "-f", "json")
    assert [since.json["since"][key] for key in ("rule", "reading", "causes")] == [[], [], []]
    data = srecli.read("bugs.csv", **HALF_YEAR)
    assert srecli.decide(data, rc={1: 2.0, "all": 20}, tm=2.0, since="record.json").since.rule == ()


@pytest.mark.parametrize("options", [{}, {"interval": "1w"}, {"workdays": "mon-fri"}])
def test_with_no_edits_the_change_is_all_testing_and_new_reports(read, recorded, options):
    bugs, rule = export(found_days(5), fixed=lambda n, found: found), {"rc": 30, "tm": 0.1}
    then = read(bugs, start=day(0), end=day(179), until=day(55), **options)
    now = read(bugs, start=day(0), end=day(179), until=day(69), **options)
    since = srecli.decide(now, **rule, since=recorded(then, **rule)).since
    assert len(since.new) == now.failures - then.failures > 0
    testing, new = since.causes
    assert (testing.cause, new.cause) == ("testing", "new")
    assert new.change < 0 < testing.change


def test_counts_without_ids_are_compared_by_their_numbers(read, recorded):
    rule = {"rc": 25, "require": "remaining"}
    record = recorded(read(weekly(WEEKLY, [25, *WEEKLY[1:]])), **rule)
    later = read(weekly([*WEEKLY, 3], [25, *WEEKLY[1:], 9]))
    since = srecli.decide(later, **rule, since=record).since
    assert (since.new_failures, since.vanished_failures, since.new) == (3, 0, ())
    assert [each.cause for each in since.causes] == ["testing", "new", "fixed"]
    assert [(each.span, each.came) for each in since.scores] == [(1, 3)]
    revised = srecli.decide(read(weekly([*WEEKLY[:-3], 0, 0, 0, 0])), **rule, since=record)
    assert revised.warnings[-1] == "The data has lost 4 failures that the record had."


def test_times_between_failures_are_compared_too(recorded):
    rule = {"rc": 60, "require": "remaining", "models": "nhpp"}
    record = recorded(srecli.read("sample:sys1", until=60_000), **rule)
    since = srecli.decide("sample:sys1", **rule, since=record).since
    assert [each.cause for each in since.causes] == ["testing", "new"]


def test_a_log_without_fixes_still_names_its_reports(read, recorded):
    rows = [f"A-{n},{day(found)}\n" for n, found in enumerate(found_days(5))]
    record = recorded(read("Key,Created\n" + "".join(rows), **HALF_YEAR), rc=5, tm=1)
    edited = read(f"Key,Created\nB-1,{day(170)}\n" + "".join(rows[1:]), **HALF_YEAR)
    since = srecli.decide(edited, rc=5, tm=1, since=record).since
    assert (since.new, since.gone, since.fixed) == (("B-1",), ("A-0",), ())


def test_another_reading_is_named_and_blamed(read, recorded):
    record = recorded(read(BUGS, **HALF_YEAR), **RULE)
    decision = srecli.decide(read(BUGS, **HALF_YEAR, history="release"), **RULE, since=record)
    assert [each.cause for each in decision.since.causes] == ["reading"]
    assert "--history was test and is release" in decision.warnings[-1]


def test_another_srecli_is_named_and_blamed(read, recorded):
    data = read(BUGS, **HALF_YEAR)
    stored = json.loads((record := recorded(data, **RULE)).read_text())
    stored["provenance"]["srecli"]["constants"] = "0123456789ab"
    stored["snapshots"][0]["chance"] -= 0.1
    record.write_text(json.dumps(stored))
    decision = srecli.decide(data, **RULE, since=record)
    assert [(c.cause, round(c.change, 6)) for c in decision.since.causes] == [("srecli", 0.1)]
    assert "0123456789ab" in str(decision)


def test_a_scale_that_is_numbered_anew_regrades_nothing(read, recorded):
    record = recorded(read(BUGS, **HALF_YEAR), **RULE)
    data = read(BUGS, **HALF_YEAR, severities="Fatal,Highest,High,Medium,Low")
    assert srecli.decide(data, **RULE, since=record).since.regraded == ()


def test_a_record_of_a_later_day_stops_no_gate(read, recorded):
    record = recorded(read(BUGS, **HALF_YEAR), **RULE)
    decision = srecli.decide(read(BUGS, **HALF_YEAR, until=day(150)), **RULE, since=record)
    assert "later time than the data reaches" in decision.warnings[-1]


def test_a_record_of_another_product_is_refused(read, recorded):
    data = read(BUGS, **HALF_YEAR)
    record = recorded(data, **RULE, product="Payments")
    with pytest.raises(srecli.InputError, match="record of 'Payments', and not of 'Search'"):
        srecli.decide(data, **RULE, product="Search", since=record)


def test_each_group_is_compared_with_its_own_and_one_that_has_gone_is_not_missed(cli, write):
    words = "decide", "bugs.csv", "--group-by", "Component/s", "--end", day(179), "--rc", 20
    words += "--start", day(0), "--require", "remaining"
    write(BUGS, "bugs.csv")
    cli(*words, "--report", "record.json")
    lines = BUGS.splitlines(keepends=True)
    write("".join(line for line in lines if ",d," not in line), "bugs.csv")
    answer = cli(*words, "--since", "record.json", "-f", "json").json
    assert [group["since"]["gone"] for group in answer["groups"]] == [[], [], []]
    assert len(answer["whole"]["since"]["gone"]) == sum(",d," in line for line in lines)
    assert "(whole product): Since" in cli(*words, "--since", "record.json").out


def test_a_second_run_on_one_day_is_compared_with_the_meeting_before(cli, write, tmp_path):
    write(BUGS, "bugs.csv")
    (tmp_path / "records").mkdir()
    words = "decide", "bugs.csv", "--start", day(0), "--tm", 1, "--since", "records", "-f", "json"
    cli(*words, "--end", day(172), "--report", "records/old.json")
    for _ in range(2):
        since = cli(*words, "--end", day(179), "--report", "records/new.json").json["since"]
        assert since["date"] == day(172)
    refused = cli(*words[:6], "--since", "records/old.json", "--report", "records/old.json")
    assert (refused.code, "is an input file" in refused.err) == (2, True)


def test_a_forecast_of_the_field_is_scored_once_it_is_a_fact(read, recorded):
    rule = {"rc": 30, "field": "4w"}
    record = recorded(read(weekly(WEEKLY[:6])), **rule)
    midway, over = (read(weekly(WEEKLY[:weeks]), shipped=6) for weeks in (8, 12))
    scores = (srecli.decide(data, **rule, since=record).since.scores for data in (midway, over))
    assert [[each.came for each in own if each.field] for own in scores] == [
        [],
        [sum(WEEKLY[6:10])],
    ]
    assert "for 4 weeks in the field" in " ".join(
        str(srecli.decide(over, **rule, since=record)).split()
    )
