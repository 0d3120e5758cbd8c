"""Which of a log's columns give its dates, statuses and severities. All constructed."""

import datetime
import json

import pytest
from constructed_files import table

from srecli import InputError
from srecli.formats.lexicon.entries import languages


def days(*numbers):
    return ["" if n is None else datetime.date(2025, 3, 1) + datetime.timedelta(n) for n in numbers]


IDS = [f"D-{n}" for n in range(1, 11)]
FOUND = days(0, 0, 1, 3, 3, 4, 7, 9, 12, 15)
FIXED = days(5, 1, None, 9, 4, None, 8, 14, 13, None)
CHANGED = days(14, 2, 9, 9, 15, 5, 8, 14, 13, 15)
BUILT = days(-2, -2, -2, -2, -2, -2, 6, 6, 6, 6)
CLOSED = [bool(day) for day in FIXED]


@pytest.mark.parametrize(
    "content",
    [
        table("ID,Defect Closed Date,Defect Created Date", IDS, FIXED, FOUND),
        table("ID,Date (due),Date Identified,Done on", IDS, CHANGED, FOUND, FIXED),
        table("ID,Build date,When seen,Retested", IDS, BUILT, FOUND, FIXED),
        table("ID,detected_at,start_time,end_time", IDS, ["", "", "", *FOUND[3:]], FOUND, FIXED),
        table("Mã,Sửa đổi,Ngày phát hiện,Ngày sửa", IDS, CHANGED, FOUND, FIXED),
        table(
            "ID,Date,Etat actuel", IDS, FOUND, ["Fermé" if done else "En cours" for done in CLOSED]
        ),
        table("ID,Date,Fixed?", IDS, FOUND, ["Y" if done else "N" for done in CLOSED]),
        table(
            "ID,Date,Defect Status", IDS, FOUND, ["Done" if done else "Parked" for done in CLOSED]
        ),
    ],
)
def test_the_dates_found_and_the_open_faults(read, content):
    data = read(content)
    assert (data.failures, data.total_time, data.open_faults) == (10, 16, 3)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (table("ID,Last changed", IDS, CHANGED), "though its heading says otherwise"),
        (
            table("ID,Zeitpunkt", IDS, CHANGED),
            "With --date-column Zeitpunkt: 10 failures in 14 days",
        ),
        (
            table("ID,Stand vom,Gesehen", IDS, BUILT, FOUND),
            "--date-column Gesehen: 10 failures in 16",
        ),
        (
            table("ID,Created,Seen", IDS, days(*[20] * 10), FOUND),
            "one date for all.*Seen: 10 failures in 16",
        ),
        (
            table("ID,Date,Rig", IDS, days(*[20] * 10), [2.5 * n * n for n in range(10)]),
            "--clock Rig",
        ),
        (
            table("ID,Created,Eins,Zwei", IDS, FOUND, FIXED, [*FIXED[:-2], "", ""]),
            "Zwei: 10 failures.*4 of",
        ),
        (
            table("Case,Date,Result", IDS, FOUND, ["Pass", "Fail"] * 5),
            "'Result=Fail', to count those that failed: 5",
        ),
        (
            table("ID,Date Found", IDS, ["3 March", *["4 March"] * 9]),
            "'3 March' in column 'Date Found' is not a date",
        ),
        (
            '{"issues": [{"id": "10001"}, {"id": "10002"}], "isLast": true}',
            "only ids unless fields are asked",
        ),
    ],
)
def test_what_the_values_leave_open_is_asked(read, content, said):
    with pytest.raises(InputError, match=said):
        read(content)


@pytest.mark.parametrize("factor", [1, 1000])
@pytest.mark.parametrize("heading", ["failure_time", "ts", "when", "Zeitstempel"])
def test_unix_times_are_dates(read, heading, factor):
    content = table(
        f"id,{heading}", range(1, 5), [factor * (1741600800 + 21600 * n) for n in (0, 1, 5, 13)]
    )
    assert read(content).counts.tolist() == [2, 1, 0, 1]
    assert (read(content, kind="times").gaps * 24).tolist() == pytest.approx([10, 6, 24, 48])


def test_unix_times_need_no_heading(read):
    assert read("1741600800\n1741622400\n1741708800\n").counts.tolist() == [2, 1]
    assert read("1741600800,4\n1741687200,1\n1741773600,2\n").counts.tolist() == [4, 1, 2]


@pytest.mark.parametrize(
    ("stamps", "hours"),
    [
        (["03T23:00:00-08:00", "04T09:00:00Z", "04T17:00:00+09:00"], [7, 8, 9]),
        (["03T09:00:00+0100", "03T12:00:00+0200", "03T12:30:00+0100"], [9, 11, 12.5]),
        (["03T09:00:00+09:00", "03T10:00:00+09:00", "03T11:00:00+09:00"], [9, 10, 11]),
    ],
)
def test_offsets_from_utc_count_for_exact_times(read, stamps, hours):
    content = table("id,created", "abc", [f"2025-03-{stamp}" for stamp in stamps])
    assert (read(content, kind="times").times * 24).tolist() == pytest.approx(hours)


def graded(heading, words):
    """The nth word is that of 2**n reports, so that a count says which were kept."""
    cells = [word for n, word in enumerate(words) for _ in range(2**n)]
    found = days(*(n % 9 for n in range(len(cells))))
    return table(f"ID,Created,{heading}", [f"D-{n}" for n in range(len(cells))], found, cells)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Severity", ["Very High", "High", "Medium", "Low"]),
        ("Severity Rating", ["Fatal", "Serious", "Moderate", "Cosmetic"]),
        ("Impact", ["Critical", "Major", "Minor", "Cosmetic"]),
        ("Zorb", ["Showstopper", "Severe", "Average", "Trivial"]),
        ("Einstufung", ["Kritisch", "Hoch", "Mittel", "Niedrig"]),
        ("Gravité", ["Bloquante", "Majeure", "Mineure"]),
        ("级别", ["致命", "严重", "一般", "轻微"]),
        ("Severity", ["4 - Critical", "3 - High", "2 - Medium", "1 - Low"]),
        ("Severity", ["A", "B", "C"]),
        ("Severity class", ["Cat I", "Cat II", "Cat III"]),
        ("Auswirkung", ["Blocker", "Absturz", "schwerer Fehler", "Fehler im Text"]),
        ("Prioriteit", ["Onmiddellijk", "Dringend", "Hoog", "Laag"]),
        ("Severity", ["block", "crash", "major", "tweak"]),
    ],
)
def test_severities_in_their_true_order(read, heading, words):
    content = graded(heading, words)
    assert [read(content, severity=levels).failures for levels in ("1", "1-2")] == [1, 3]
    assert read(content, severity=f"{words[0].upper()},{words[2]}").failures == 5


def test_a_word_that_cannot_be_placed_is_never_dropped(read):
    content = graded("Severity", ["Data loss", "High", "Low"])
    with pytest.raises(InputError, match=r"'Data loss'.*--severities 'Data loss,High,Low'"):
        read(content, severity="1-2")
    assert read(content, severity="1-2", severities="data loss, High, Low").failures == 3
    with pytest.raises(InputError, match="'Low'"):
        read(content, severity="1-2", severities="Data loss,High")


def test_a_scale_whose_top_no_report_has_is_spelled_out(read):
    warnings = read(graded("Priority", ["High", "Medium", "Low"]), severity="1-2").origin.warnings
    assert "keeps only High in column 'Priority', since 1 is Highest" in warnings[0]


def test_the_column_of_severities_can_be_named(read):
    content = table(
        "ID,Created,Priority,Effect", IDS, FOUND, ["P2", "P1"] * 5, ["Critical"] + ["Low"] * 9
    )
    assert "--severity-column" in read(content, severity="1").origin.doubts[0].message
    assert read(content, severity="1", severity_column="effect").failures == 1


@pytest.mark.parametrize(
    ("heading", "word"),
    [("Severity", "enhancement"), ("Type", "New Feature"), ("Labels", "kind/feature")],
)
def test_enhancements_are_warned_of(read, heading, word):
    warnings = " ".join(read(graded(heading, ["bug", word])).origin.warnings)
    assert f"--exclude '{heading}={word}' would leave out 2 reports asking for" in warnings


@pytest.mark.parametrize("language", languages(), ids=lambda own: own["name"])
def test_each_language_is_read_without_a_guess(read, language):
    usual = {"status": ["Status"], "updated": ["Updated"], "created": ["Created"]}
    headings = usual | {"fixed": ["Closed"]} | language.get("headings", {})
    values = {"open": ["New"], "closed": ["Closed"]} | language.get("values", {})
    statuses = [values["closed" if done else "open"][-1] for done in CLOSED]
    names = [headings[field][-1] for field in ("status", "updated", "created", "fixed")]
    data = read(table(",".join(["#", *names]), range(10), statuses, CHANGED, FOUND, FIXED))
    assert (data.failures, data.total_time, data.open_faults) == (10, 16, 3)
    assert (len(data.origin.warnings), data.origin.guesses) == (1, ())


@pytest.mark.parametrize(
    ("size", "record"),
    [
        (20, {"creation_time": "2025-03-03T10:00:00Z", "product": "Desk"}),
        (1000, {"creation_time": "2025-03-03T10:00:00Z", "product": "Desk"}),
        (42, {"idReadable": "N-1", "created": 1741600800000}),
    ],
)
def test_the_caps_of_bugzilla_and_youtrack(read, size, record):
    whole, capped = (json.dumps([record | {"id": n} for n in range(n)]) for n in (size - 1, size))
    assert (read(whole).origin.doubts, read(capped).origin.doubts[0].kind) == ((), "capped")
