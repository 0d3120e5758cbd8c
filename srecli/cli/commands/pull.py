from typing import Annotated, Any

import srecli
from srecli.cli.command import Command
from srecli.cli.options import Config, NoConfig, Text, option
from srecli.cli.output import Output
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.parameters import FileArgument
from srecli.cli.progress_bar import progress_bar
from srecli.cli.settings import pull_settings
from srecli.errors import InputError

EXAMPLE = "srecli pull https://github.com/OWNER/REPOSITORY -o bugs.csv"
USUAL = "--output --tracker --types --labels --query"


def _tracker(help: str, metavar: str | None = None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="The tracker")


PULL_OPTIONS: dict[str, Any] = {
    "tracker": Annotated[
        Text,
        _tracker(
            "github, jira, gitlab, azure, redmine or gitea, where the URL does not say.", "KIND"
        ),
    ],
    "types": Annotated[Text, _tracker("The types of issue that are bugs, or all.", "A,B")],
    "labels": Annotated[Text, _tracker("The labels that mark a bug.", "A,B")],
    "query": Annotated[
        Text, _tracker("Choose the bugs by JQL, a WIQL condition, or Redmine's filters.", "QUERY")
    ],
    "severity_labels": Annotated[
        Text, _tracker("The labels of the severities, the worst first.", "A,B")
    ],
    "allow_http": Annotated[
        bool, _tracker("Send the token over plain HTTP.", None, "--allow-http")
    ],
}
_Url = Annotated[
    Text,
    FileArgument("URL", "Any page of the project in its tracker; by default from srecli.toml."),
]
_Log = Annotated[
    Text,
    option(
        "--output",
        "-o",
        help="The report log; by default bugs.csv.",
        metavar="FILE",
        panel="Output",
    ),
]


def _pull(given: dict[str, Any], typed: set[str]) -> int:
    """Fetch a project's bugs, each with its history, from its tracker.

    The token comes from SRECLI_TOKEN, or from the tracker's usual variable.
    """
    from srecli.render.views.pull import PullView

    shown = Output(format=given["format"], debug=given["debug"])
    keywords = {name: given[name] for name in ("url", "output", *PULL_OPTIONS) if given[name]}
    if "url" not in keywords:
        keywords = pull_settings(given["config"], given["no_config"]) | keywords
    if "url" not in keywords:
        raise InputError(
            "no tracker was named",
            "Give the URL of its project, or set the project up once with srecli init URL",
        )
    with progress_bar():
        pulled = srecli.pull(**keywords)
    return shown.show(PullView(pulled))


pull = Command(
    _pull,
    {
        "url": (_Url, None),
        **{
            name: (kind, False if name == "allow_http" else None)
            for name, kind in PULL_OPTIONS.items()
        },
        "config": (Config, None),
        "no_config": (NoConfig, False),
        "output": (_Log, None),
        "format": (OUTPUT_OPTIONS["format"], "table"),
        "debug": (OUTPUT_OPTIONS["debug"], False),
    },
    _pull,
)
