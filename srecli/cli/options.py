"""Options that several commands share, each declared once."""

from typing import Annotated, Any, Literal, NamedTuple

from srecli.cli.parameters import Flag
from srecli.questions import Criteria, Modelling, Scenario

ANALYSIS = "Models"


def option(
    *names: str, help: str, panel: str, metavar: str | None = None, show_default: bool = True
) -> Flag:
    return Flag(names, help, panel, metavar, show_default)


Text = str | None
Texts = list[str] | None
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


Like = Annotated[
    Texts,
    option(
        help="An earlier release of the product, to sharpen the forecast; repeatable.",
        metavar="FILE",
        panel=ANALYSIS,
    ),
]


def criterion(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Release criteria")


Deadline = Annotated[
    Text, criterion("Give the chance of shipping by this date, and what it would take.", "T|DATE")
]
Whole = Annotated[
    bool, criterion("With --group-by, the whole product must pass too.", None, "--whole")
]
Product = Annotated[Text, option(help="The product's name.", metavar="NAME", panel="Report")]
Build = Annotated[Text, option(help="The build that is judged.", metavar="NAME", panel="Report")]
Every = Annotated[
    Text,
    option(
        help="The time between looks; by default 1w with dates, else a twelfth of the test.",
        metavar="T",
        panel="Looks",
    ),
]


class Group(NamedTuple):
    """The options that stand for the fields of a class, which holds their defaults."""

    holder: type
    declared: dict[str, Any]


MODELLING = Group(
    Modelling, {"models": Models, "s": StartInterval, "fix_probability": FixProbability}
)
SCENARIO = Group(
    Scenario,
    {
        "fix_rate": Annotated[
            Text,
            option(
                help="The fixes that the team can make from now on, as in 20/w.",
                metavar="N",
                panel="What if",
            ),
        ],
        "pace": Annotated[
            float,
            option(
                help="X times as much testing in each day to come.", metavar="X", panel="What if"
            ),
        ],
    },
)
CRITERIA = Group(
    Criteria,
    {
        "rc": Annotated[
            Texts,
            criterion(
                "Fewer failures than this must remain; with --tm alone, 1. 1-2=3 limits those of "
                "severity 1 and 2. Repeatable.",
                "[LEVELS=]R",
            ),
        ],
        "field": Annotated[
            Text,
            criterion(
                "--rc limits the reports in the first T after shipping, as in 26w, and may be a "
                "multiple of the earlier releases', as in 2x.",
                "T",
            ),
        ],
        "max_open": Annotated[
            Texts,
            criterion(
                "At most this many faults may be open; 1=0 allows none of severity 1. Repeatable.",
                "[LEVELS=]N",
            ),
        ],
        "tm": Annotated[
            Text, criterion("The mission: how long it must run without a failure, as in 8h.", "T")
        ],
        "require": Annotated[
            Literal["both", "remaining", "mission"],
            criterion("both, remaining or mission.", "WHICH"),
        ],
        "life": Annotated[
            Text, criterion("Count remaining failures over this much use, not for ever.", "T")
        ],
        "reliability": Annotated[
            float | None, criterion("Also require this chance of a failure-free mission.", "R")
        ],
        "chance": Annotated[
            float | None, criterion("The chance that a RELEASE needs; by default 0.8.", "P")
        ],
        "ignore_open": Annotated[
            bool, criterion("Do not count unfixed faults as remaining.", None, "--ignore-open")
        ],
        "confidence": Annotated[
            float | None,
            option(
                help="Take each model at this one-sided bound, and need at least this chance too.",
                metavar="P",
                panel=ANALYSIS,
            ),
        ],
        "compression": Compression,
        "level": Level,
    },
)
