"""Small constructed files of every layout, for the tests of reading."""

JIRA = """Summary,Issue Type,Priority,Component/s,Component/s,Created,Resolved
"Crash,\nbadly",Bug,Highest,nav,,03/Mar/25 9:59 PM,05/Mar/25 12:03 AM
#2 again,Bug,Low,nav,ui,03/Mar/25 10:00 AM,
Tidy,Task,Low,ui,,04/Mar/25 1:00 PM,04/Mar/25 2:00 PM
Weekend,bug,High,UI,,08/Mar/25 1:00 PM,20/Mar/25 2:00 PM
Late,Bug,Medium,,,11/Mar/25 1:00 PM,11/Mar/25 2:00 PM
"""
RULE = "-" * 30
TWO_TABLES = f"""Trial 7\n-------\n\nA compiler of 1000 lines, tested in 1988.\n\n{RULE}
Data Format 1: Time-between-failures data\n(time unit in seconds)\n{RULE}
Column1: Failure Number\nColumn2: Time-To-Failure\n{RULE}\n\n1\t30\n2\t9\n3\t80\n\n{RULE}
Data Format 2: Failure-count data\nInterval length = 50 seconds\n{RULE}
Column1: Time Period\nColumn2: Number of Failures\n{RULE}\n\n1\t2\n2\t0\n3\t1\n"""
SIDE_BY_SIDE = f"""{RULE}\n  T(i)   C(i)     T(i)   C(i)\n  Days            Days\n{RULE}
    1      4        4     12\n    2      9        6     13\n    3      9\n"""
NUMBERED_DEFECTS = "Day\tDefect\n" + "".join(
    f"{d}\t{i}\n" for i, d in enumerate([2, 5, 5, 9, 20, 31], 1)
)

# The file, its options, then the lengths and counts of its rows and its unit.
READ_AS = {
    "native times": ("3 0 3\n.3E+01\n.3E+02\n.5E+01\n", {}, [3, 30, 5], [1, 1, 0], "hours"),
    "native counts": ("2 1 5\n.6E+01\n.1E+01\n.1E+01\n.5E+00\n", {}, [1, 0.5], [6, 1], "weeks"),
    "srtat tail": ("Seconds\n2.5\n1.0\n(30.0)\n", {}, [2.5, 1, 30], [1, 1, 0], "seconds"),
    "srtat counts": ("20.0 1.0 0.25\n8.0 2.0 1.0\n", {}, [1, 2], [20, 8], None),
    "sfrat times": ("FN,IF,FT\n1,300,0.3\n2,100,0.4\n", {}, [300, 100], [1, 1], None),
    "sfrat counts": ("CFC,T\n4,1.5\n9,2\n9,4\n", {}, [1.5, 0.5, 2], [4, 5, 0], None),
    "c-sfrat": ("T,FC,E\n1,4,0.5\n2,1,0\n3,2,3\n", {}, [1, 1, 1], [4, 1, 2], None),
    "effort clock": ("T,FC,E\n1,4,0.5\n2,1,0\n3,2,3\n", {"clock": "e"}, [0.5, 3], [5, 2], None),
    "srats times": ("time,fault,indicator\n3,0,1\n9,0,1\n4,0,0\n", {}, [3, 9, 4], [1, 1, 0], None),
    "srats counts": ("time,fault\n2,5\n2,1\n1,0\n", {}, [2, 2, 1], [5, 1, 0], None),
    "srats mixed": ("time,fault,indicator\n2,5,1\n3,1,0\n", {}, [2, 3], [6, 1], None),
    "srats tail": ("300\n20\n-70\n", {}, [300, 20, 70], [1, 1, 0], None),
    "handbook times": (TWO_TABLES, {"kind": "times"}, [30, 9, 80], [1, 1, 1], "seconds"),
    "handbook counts": (TWO_TABLES, {"table": 2}, [50, 50, 50], [2, 0, 1], "seconds"),
    "side by side": (SIDE_BY_SIDE, {}, [1, 1, 1, 1, 2], [4, 5, 0, 3, 1], "days"),
    "numbered defects": (NUMBERED_DEFECTS, {}, [2, 3, 0, 4, 11, 11], [1] * 6, "days"),
    "total row": ("Week;Bugs;Length\n1;6;1\n2;1;0,5\nTotal;7;1,5\n", {}, [1, 0.5], [6, 1], None),
    "newest first": ("week,bugs\n16,1\n15,4\n14,3\n", {}, [1, 1, 1], [3, 4, 1], "weeks"),
    "into a new year": ("week,bugs\n51,5\n52,4\n1,1\n", {}, [1, 1, 1], [5, 4, 1], "weeks"),
    "labels": ("Period,Defects\nWeek 1,5\nWeek 2,1\n", {}, [1, 1], [5, 1], "weeks"),
    "every seventh day": ("day,bugs\n7,5\n14,1\n21,2\n", {}, [7, 7, 7], [5, 1, 2], "days"),
    "starts": ("hours,bugs\n0,5\n8,1\n16,2\n", {}, [8, 8, 8], [5, 1, 2], "hours"),
    "hours": ("week,test hours,bugs\n1,40,5\n2,32,1\n", {}, [40, 32], [5, 1], "hours"),
    "unnamed total": (
        "week,bugs,total\n1,5,5\n2,6,11\n3,7,18\n",
        {},
        [1, 1, 1],
        [5, 6, 7],
        "weeks",
    ),
    "one column": ("bugs\n5\n1\n2\n", {}, [1, 1, 1], [5, 1, 2], None),
    "tbf": ("TBF (min)\n5\n1\n2\n", {}, [5, 1, 2], [1, 1, 1], "minutes"),
    "failure time": ("failure time\n5\n6\n9\n", {}, [5, 1, 3], [1, 1, 1], None),
    "index": ("1 6\n2 1\n3 4\n", {"kind": "counts"}, [1, 1, 1], [6, 1, 4], None),
    "filtered": (
        "part,week,bugs\na,1,5\nb,1,9\na,2,1\n",
        {"where": "part=A"},
        [1, 1],
        [5, 1],
        "weeks",
    ),
    "json": ('[{"week": 1, "bugs": 5}, {"week": 2, "bugs": 1}]', {}, [1, 1], [5, 1], "weeks"),
    "pasted": ("```csv\nweek,bugs\n1,\uff15\n2,1\n```\n", {}, [1, 1], [5, 1], "weeks"),
}


def table(heading, *columns):
    """A CSV file, from its heading and the cells of each column."""
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "".join(f"{line}\n" for line in (heading, *rows))
