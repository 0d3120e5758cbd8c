"""The options of every command that reads a FILE."""

from typing import Annotated, Any, Literal

from srecli.cli.options import Text, Texts, option
from srecli.cli.parameters import FileArgument


def _data(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Reading the data")


def _tracker(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Trackers and dates")


def _record(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="What the record does not say")


def _cut(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Cuts and conversions")


Files = Annotated[
    list[str],
    FileArgument(
        metavar="FILE...", help="Failure data: a path, - for standard input, or sample:NAME."
    ),
]

Sheet = Annotated[Text, _data("The sheet of a workbook.", "NAME")]
Encoding = Annotated[Text, _data("The code page of the text, such as cp932 or cp1251.", "NAME")]
Config = Annotated[
    Text,
    option(help="Settings; by default the nearest srecli.toml.", metavar="FILE", panel="Project"),
]
NoConfig = Annotated[bool, option("--no-config", help="Use no settings file.", panel="Project")]
GroupBy = Annotated[
    Texts, _tracker("One result for each value of this column, or for each severity.", "COLUMN")
]
DATA_OPTIONS: dict[str, Any] = {
    "kind": Annotated[
        Literal["times", "counts"] | None,
        _data("times or counts, for a file that could be either; times uses timestamps.", "KIND"),
    ],
    "columns": Annotated[
        Text,
        _data(
            "The role of each column: index gap time length start end failures cumulative severity "
            "corrected open fraction date from to skip.",
            "A,B,...",
        ),
    ],
    "decimal": Annotated[
        Literal["point", "comma"] | None,
        _data("point or comma, where 1,234 could be either.", "MARK"),
    ],
    "unit": Annotated[Text, _data("The file's time unit, such as hours or 30d.", "UNIT", "--unit")],
    "encoding": Encoding,
    "sheet": Sheet,
    "table": Annotated[int | None, _data("Which table, in a file that holds several.", "N")],
    "clock": Annotated[Text, _data("Measure test time by this column.", "COLUMN")],
    "fleet": Annotated[Text, _data("The column of units on test, whose times add up.", "COLUMN")],
    "pool": Annotated[bool, _tracker("The FILEs are parts of one export.", None, "--pool")],
    "complete": Annotated[
        bool,
        _tracker("The export is whole, though as long as its tool allows.", None, "--complete"),
    ],
    "where": Annotated[Texts, _tracker("Keep only these rows; repeatable.", "COL=A,B")],
    "exclude": Annotated[Texts, _tracker("Leave these rows out; repeatable.", "COL=A,B")],
    "accept": Annotated[
        Texts, _tracker("Known issues, which need no fix to ship; repeatable.", "COL=A,B")
    ],
    "expect": Annotated[
        Texts,
        _tracker("A column that must be there, and its known words; repeatable.", "COL[=A,B]"),
    ],
    "release": Annotated[
        Text, _tracker("The version in question, in an export of several.", "NAME")
    ],
    "releases": Annotated[
        Text, _tracker("When each version shipped: version,date or git's tags.", "FILE")
    ],
    "shipped": Annotated[Text, _tracker("When this version shipped.", "T|DATE")],
    "start": Annotated[Text, _tracker("The first day of testing.", "DATE")],
    "end": Annotated[Text, _tracker("The last day of testing so far.", "DATE")],
    "workdays": Annotated[Text, _tracker("The days with testing, as in mon-fri.", "DAYS")],
    "holidays": Annotated[Text, _tracker("A file of dates without testing.", "FILE")],
    "effort": Annotated[Text, _tracker("A file of date,hours[,staff], as the clock.", "FILE")],
    "date_column": Annotated[Text, _tracker("The column of dates found.", "COLUMN")],
    "fixed_column": Annotated[Text, _tracker("The column of dates fixed, or none.", "COLUMN")],
    "severity_column": Annotated[Text, _tracker("The column of severities, or none.", "COLUMN")],
    "severities": Annotated[Text, _tracker("Its words, from the worst down.", "A,B,C")],
    "status_column": Annotated[Text, _tracker("The column of statuses, or none.", "COLUMN")],
    "open_status": Annotated[Text, _tracker("The statuses that are open.", "A,B")],
    "closed_status": Annotated[Text, _tracker("The statuses that are closed.", "A,B")],
    "version_column": Annotated[
        Text, _tracker("The column of versions that reports were found in.", "COLUMN")
    ],
    "day_first": Annotated[bool, _tracker("01/02 is 1 February.", None, "--day-first")],
    "month_first": Annotated[bool, _tracker("01/02 is January 2.", None, "--month-first")],
    "skipped_days": Annotated[
        Literal["quiet", "untested"] | None,
        _tracker("quiet or untested: the days that a table of counts by date skips.", "HOW"),
    ],
    "group_clock": Annotated[
        Literal["shared", "own"] | None,
        _tracker("own starts each group at its first report, as for versions; or shared.", "HOW"),
    ],
    "history": Annotated[
        Literal["test", "release", "ongoing"],
        _record(
            "test: a system under test. release: the reports against one version, before and after "
            "it shipped. ongoing: a live service, or continuing development.",
            "KIND",
        ),
    ],
    "tested": Annotated[
        bool, _record("Testing went on at the same pace, however quiet it got.", None, "--tested")
    ],
    "hours_per_day": Annotated[float | None, _record("The hours of testing in a day.", "H")],
    "changes": Annotated[
        Text, _record("The code changed: date,lines or the output of git log --numstat.", "FILE")
    ],
    "ksloc": Annotated[
        float | None, _record("Thousands of lines in the program, for --changes.", "K", "--ksloc")
    ],
    "quiet_time": Annotated[Text, _cut("Failure-free testing after the last record.", "T")],
    "after": Annotated[Text, _cut("Keep only the test time after T, or after a date.", "T")],
    "until": Annotated[Text, _cut("Keep only the test time up to T, or up to a date.", "T")],
    "severity": Annotated[
        Text, _cut("Keep these severities, as in 1-3 or Blocker,Major.", "LEVELS")
    ],
    "interval": Annotated[Text, _cut("Group into counts of this length.", "T")],
    "as_times": Annotated[
        bool, _cut("Spread each count evenly, to run the times models.", None, "--as-times")
    ],
}
