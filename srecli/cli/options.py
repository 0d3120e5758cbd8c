"""Options that several commands share, each declared once."""

from typing import Annotated, Any, Literal

import typer

ANALYSIS = "Models"


def option(*names: str, help: str, panel: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel, **more)


def _data(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Reading the data")


def _tracker(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Trackers and dates")


def _cut(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Cuts and conversions")


def _output(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Output")


Files = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE...", help="Failure data: a path, - for standard input, or sample:NAME."
    ),
]

Text = str | None
Texts = list[str] | None
Sheet = Annotated[Text, _data("The sheet of a workbook.", "NAME")]
Config = Annotated[
    Text,
    option(help="Settings; by default the nearest srecli.toml.", metavar="FILE", panel="Project"),
]
NoConfig = Annotated[bool, option("--no-config", help="Use no settings file.", panel="Project")]
GroupBy = Annotated[Text, _tracker("One result for each value of this column.", "COLUMN")]
DATA_OPTIONS: dict[str, Any] = {
    "kind": Annotated[
        Literal["times", "counts"] | None,
        _data("times or counts, for a file that could be either.", "KIND"),
    ],
    "columns": Annotated[
        Text,
        _data(
            "The role of each column: index gap time length end failures cumulative severity "
            "corrected fraction date skip.",
            "A,B,...",
        ),
    ],
    "decimal": Annotated[
        Literal["point", "comma"] | None,
        _data("point or comma, where 1,234 could be either.", "MARK"),
    ],
    "unit": Annotated[Text, _data("The file's time unit, such as hours or 30d.", "UNIT", "--unit")],
    "sheet": Sheet,
    "table": Annotated[int | None, _data("Which table, in a file that holds several.", "N")],
    "clock": Annotated[Text, _data("Measure test time by this column of effort.", "COLUMN")],
    "where": Annotated[Texts, _tracker("Keep only these rows; repeatable.", "COL=A,B")],
    "exclude": Annotated[Texts, _tracker("Leave these rows out; repeatable.", "COL=A,B")],
    "start": Annotated[Text, _tracker("The first day of testing.", "DATE")],
    "end": Annotated[Text, _tracker("The last day of testing so far.", "DATE")],
    "workdays": Annotated[Text, _tracker("The days with testing, as in mon-fri.", "DAYS")],
    "holidays": Annotated[Text, _tracker("A file of dates without testing.", "FILE")],
    "effort": Annotated[Text, _tracker("A file of date,hours[,staff], as the clock.", "FILE")],
    "date_column": Annotated[Text, _tracker("The column of dates found.", "COLUMN")],
    "fixed_column": Annotated[Text, _tracker("The column of dates fixed.", "COLUMN")],
    "day_first": Annotated[bool, _tracker("01/02 is 1 February.", None, "--day-first")],
    "month_first": Annotated[bool, _tracker("01/02 is January 2.", None, "--month-first")],
    "skipped_days": Annotated[
        Literal["quiet", "untested"] | None,
        _tracker("quiet or untested: the days that a table of counts by date skips.", "HOW"),
    ],
    "quiet_time": Annotated[Text, _cut("Failure-free testing after the last record.", "T")],
    "after": Annotated[Text, _cut("Keep only the test time after T.", "T")],
    "until": Annotated[Text, _cut("Keep only the test time up to T.", "T")],
    "severity": Annotated[Text, _cut("Keep these severities, as in 1-3.", "LEVELS")],
    "interval": Annotated[Text, _cut("Group into counts of this length.", "T")],
    "as_times": Annotated[
        bool, _cut("Spread each count evenly, to run the times models.", None, "--as-times")
    ],
}

OUTPUT_OPTIONS: dict[str, Any] = {
    "format": Annotated[
        Literal["table", "csv", "json"], _output("table, csv or json.", "FORMAT", "--format", "-f")
    ],
    "output": Annotated[Text, _output("Write to this file.", "PATH", "--output", "-o")],
    "delimiter": Annotated[str, _output("For CSV; ';' also gives decimal commas.", "CHAR")],
    "plot": Annotated[
        bool | None, _output("Draw plots. On by default at a terminal.", None, "--plot/--no-plot")
    ],
    "debug": Annotated[bool, _output("Show the traceback of a bug.", None, "--debug")],
}
ExportFormat = Annotated[
    Literal["table", "csv", "json", "smerfs", "casre"],
    _output("table, csv (srecli's own file), json, smerfs or casre.", "FORMAT", "--format", "-f"),
]

Models = Annotated[
    str,
    option(
        "--models",
        "-m",
        help="Models, the groups all, smerfs and combined, or a combination: dlc:weibull+gamma.",
        metavar="A,B",
        panel=ANALYSIS,
    ),
]
Level = Annotated[float, option(help="The level of the intervals.", metavar="P", panel=ANALYSIS)]
StartInterval = Annotated[
    str, option("--s", help="Schneidewind's starting interval.", metavar="N|auto", panel=ANALYSIS)
]
FixProbability = Annotated[
    float, option(help="Brooks and Motley's chance that a fix works.", metavar="P", panel=ANALYSIS)
]
Compression = Annotated[
    float, option(help="One hour of test equals C hours of operation.", metavar="C", panel=ANALYSIS)
]
Curves = Annotated[bool, _output("Give the series, for a spreadsheet.", None, "--curves")]
EveryModel = Annotated[bool, _output("List every model, not only the best few.", None, "--all")]


def criterion(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Release criteria")


CriticalRemaining = Annotated[float, criterion("Fewer failures than this must remain.", "R")]
MissionTime = Annotated[
    Text, criterion("The mission: how long it must run without a failure, as in 8h.", "T")
]
Require = Annotated[
    Literal["both", "remaining", "mission"], criterion("both, remaining or mission.", "WHICH")
]
Confidence = Annotated[float | None, criterion("Judge at this one-sided bound, as in 0.9.", "P")]
