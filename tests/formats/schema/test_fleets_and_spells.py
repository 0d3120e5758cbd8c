"""Several units on test, and logs of test spells. All constructed."""

import pytest
from constructed_files import table

from srecli import InputError

# Each unit's failures, and its end. At an age of t, the units have run 3t hours up to 40.
AGES = {"A": ([5, 12, 30, 35], 40), "B": ([8, 20, 33, 70, 90], 100), "C": ([2, 15, 25, 50], 60)}
TOTALS = [6, 15, 24, 36, 45, 60, 75, 90, 99, 105, 140, 170, 190]
ROWS = [(unit, age, age == end) for unit, (ages, end) in AGES.items() for age in (*ages, end)]
BY_AGE = sorted(ROWS, key=lambda row: row[1])


def fleet(heading, rows=ROWS, words=("failure", "end")):
    return table(
        heading, *zip(*((unit, age, words[ended]) for unit, age, ended in rows), strict=True)
    )


def gaps_of(ages, end):
    return [b - a for a, b in zip([0, *ages], [*ages, end], strict=True)]


GAPS = [(u, gap, n == len(a[0])) for u, a in AGES.items() for n, gap in enumerate(gaps_of(*a))]
FAILED = [(unit, age, AGES[unit][1]) for unit, age, ended in ROWS if not ended]
FLEETS = {
    "by unit": fleet("Unit,Failure time (hours),Event"),
    "by age": fleet("Rig,Hours,Event", BY_AGE),
    "letters": fleet("System ID,Time to event,F/S", BY_AGE, "FS"),
    "an indicator": fleet("Serial No,Age,Failed", words=(1, 0)),
    "censored": fleet("Device,Hours,Censored", BY_AGE, (0, 1)),
    "foreign": fleet("Prüfling,Betriebsstunden,Ereignis", words=("Ausfall", "Versuchsende")),
    "a blank": fleet("Machine,Run hours,Defect", words=("Reset", "")),
    "gaps": fleet("Unit,Time between failures,Event", GAPS),
    "totals": table("Unit,Failure time,Total hours", *zip(*FAILED, strict=True)),
}


@pytest.mark.parametrize("name", FLEETS)
def test_a_fleet_runs_on_its_total_time(read, name):
    data = read(FLEETS[name])
    assert (data.times.tolist(), data.total_time) == (TOTALS, 200)


def test_units_without_an_end_stop_at_their_last_failure(read):
    content = table("Box,Hours", *zip(*((unit, age) for unit, age, _ in FAILED), strict=True))
    with pytest.raises(InputError, match="--fleet Box, if it does: 13 failures in 175 hours"):
        read(content)
    assert "3 units with no row for the end" in read(content, fleet="box").origin.warnings[0]


@pytest.mark.parametrize("damaged", ["NaN", "", "#REF!", "about 5"])
def test_a_damaged_first_row_is_not_taken_for_the_heading(read, damaged):
    with pytest.raises(InputError, match="line 2: "):
        read(FLEETS["by unit"].replace("A,5,", f"A,{damaged},"))


def test_one_total_for_each_unit_is_no_history(read):
    with pytest.raises(InputError, match="the total of one 'Unit'"):
        read(table("Unit,Hours,Failures", "ABCD", [90, 40, 70, 80], [9, 4, 2, 0]))


def test_a_column_of_parts_makes_no_fleet(read):
    parts, times = ["ui", "db"] * 6, [3, 9, 14, 30, 41, 66, 80, 120, 150, 200, 260, 400]
    assert read(table("Failure time,Component", times, parts)).total_time == 400


def test_a_fleets_counts_add_up_week_by_week(read):
    rows = [
        (unit, week, 40, n)
        for unit, own in {"A": [4, 2, 1], "B": [3, 3]}.items()
        for week, n in enumerate(own, 1)
    ]
    content = table("Unit,Week,Hours,Failures", *zip(*rows, strict=True))
    data = read(content)
    assert (data.counts.tolist(), data.lengths.tolist()) == ([7, 5, 1], [80, 80, 40])


def test_a_dated_log_of_a_fleet_keeps_its_open_faults(read):
    rows = [
        (
            f"D-{n}",
            f"2025-03-{n + 10}",
            unit,
            age,
            "End of test" if ended else "It resets by itself",
            "" if ended else "Open" if n < 2 else "Closed",
        )
        for n, (unit, age, ended) in enumerate(
            [BY_AGE[n] for n in (0, 2, 1, 3, 5, 4, *range(6, 16))]
        )
    ]
    content = table("ID,Created,Unit,Hours,Summary,Status", *zip(*rows, strict=True))
    with pytest.raises(InputError, match="--fleet Unit --clock Hours, to add them up: 13 failures"):
        read(content)
    assert read(content, where="Summary=It resets by itself").origin.doubts[0].option == "--fleet"
    data = read(content, fleet="Unit")
    assert (data.times.tolist(), data.total_time, data.open_faults) == (TOTALS, 200, 2)
    assert data.origin.doubts == ()


DAYS = [f"2025-03-{day}" for day in (13, 14, 14, 17, 20)]
STARTS, ENDS = (
    ["09:00", "08:30", "22:00", "13:00", "09:00"],
    ["12:30", "16:30", "06:00", "15:15", "10:00"],
)
COUNTS = [5, 9, 2, 0, 1]
STAMPS = [f"{day} {time}" for day, time in zip(DAYS, STARTS, strict=True)]
END_STAMPS = [
    f"{day} {time}".replace("14 06", "15 06") for day, time in zip(DAYS, ENDS, strict=True)
]


@pytest.mark.parametrize(
    "content",
    [
        table("Date,Start Time,End Time,Failures", DAYS, STARTS, ENDS, COUNTS),
        table("Datum,Prüfer,Von,Bis,Befunde", DAYS, "ababa", STARTS, ENDS, COUNTS),
        table("Bugs,Stop,Start,Day", COUNTS, ENDS, STARTS, DAYS),
        table("Session,From,To,Crashes", range(1, 6), STARTS, ENDS, COUNTS),
        table(
            "Date,Start,End,Failures",
            DAYS,
            *([time.replace(":", "") for time in own] for own in (STARTS, ENDS)),
            COUNTS,
        ),
        table(
            "Datum,Beginn,Ende,Fehler",
            DAYS,
            *([time.replace(":", ".") for time in own] for own in (STARTS, ENDS)),
            COUNTS,
        ),
        table(
            "Run,Date,Begin,Finish,Anomalies,Notes",
            [f"S-{n}" for n in range(5)],
            DAYS,
            STARTS,
            ENDS,
            COUNTS,
            ["It went as planned"] * 5,
        ),
        table("Started,Finished,Defects", STAMPS, END_STAMPS, COUNTS),
        table(
            "Date,In,Out,Bugs",
            DAYS,
            ["9:00 AM", "8:30 AM", "10:00 PM", "1:00 PM", "9:00 AM"],
            ["12:30 PM", "4:30 PM", "6:00 AM", "3:15 PM", "10:00 AM"],
            COUNTS,
        ),
    ],
)
def test_spells_are_the_clock(read, content):
    data = read(content)
    assert (data.counts.tolist(), data.lengths.tolist()) == (COUNTS, [3.5, 8, 8, 2.25, 1])
    assert str(data.unit) == "hours"


def test_two_lengths_of_time_are_no_spell(read):
    content = table(
        "Week,Test time,Downtime,Bugs", [1, 2], ["8:00", "7:30"], ["9:00", "10:00"], [4, 1]
    )
    assert read(content).total_time == 15.5


@pytest.mark.parametrize(("end", "said"), [("5:00", "not after its start"), ("", "no time of day")])
def test_a_spell_without_a_clear_end_is_refused(read, end, said):
    with pytest.raises(InputError, match=f"line 2: .*{said}"):
        read(table("Date,Start,End,Bugs", DAYS, STARTS, [end, *ENDS[1:]], COUNTS))


@pytest.mark.parametrize("first", [0, 1000])
def test_rows_for_the_start_and_the_end_are_no_failures(read, first):
    hours = [first + own for own in (0, 2, 9, 30, 90)]
    data = read(table("Hours,Event", hours, ["Start", "report", "report", "report", "End"]))
    assert (data.times.tolist(), data.total_time) == ([2, 9, 30], 90)


def test_stacked_releases_are_groups_and_no_fleet(read):
    content = table("Release,Week,Bugs", "AAAABBBB", [1, 2, 3, 4] * 2, [9, 4, 5, 1, 7, 8, 2, 0])
    with pytest.raises(InputError, match=r"With --group-by Release, .*: 36 failures in 2 groups"):
        read(content)
