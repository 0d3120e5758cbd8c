import sys
from typing import Annotated, Any

from srecli.cli import platforms
from srecli.cli.command import Command, one_column, options_with_data
from srecli.cli.commands.pull import PULL_OPTIONS
from srecli.cli.options import Text, option
from srecli.cli.output import Output
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.parameters import REQUIRED, FileArgument
from srecli.cli.progress_bar import progress_bar
from srecli.questions import Criteria, Modelling, ProjectOptions, WhatIfOptions

EXAMPLE = 'srecli init sample:tracker --where "Issue Type=Bug" --rc 20 --max-open Highest=0'
USUAL = "--where --start --history --rc --life --max-open --config --no-input"

_Source = Annotated[
    list[str],
    FileArgument("FILE|URL", "Failure data, or any page of the project in its tracker."),
]


def _project(help: str, metavar: str | None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Project")


def _init(given: dict[str, Any], typed: set[str]) -> int:
    """Set a project up once, so that the other commands need no arguments.

    It shows how the file is read and, at a terminal, asks about each guess and about the rule.
    Options answer the same questions. It writes srecli.toml, and overwrites nothing.
    """
    from srecli.api.setting_up import Draft
    from srecli.render.views.init import InitView

    shown = Output(format=given.pop("format"), debug=given.pop("debug"))
    asks = not given.pop("no_input") and all(map(platforms.is_terminal, (sys.stdin, sys.stderr)))
    files, config, output, allow_http = map(given.pop, ("files", "config", "output", "allow_http"))
    given["group_by"] = one_column(given["group_by"])
    settings = {name: value for name, value in given.items() if name in typed}
    with progress_bar():
        draft = Draft.begun(files, config, output, allow_http, settings)
    if asks:
        from srecli.cli.interview import interviewed

        draft = interviewed(draft)
    with progress_bar():
        setup = draft.written()
    return shown.show(InitView(setup, was_asked=asks))


init = Command(
    _init,
    {
        "files": (_Source, REQUIRED),
        "config": (Annotated[str, _project("The settings to write.", "FILE")], "srecli.toml"),
        "no_input": (Annotated[bool, _project("Ask no questions.", None, "--no-input")], False),
        "output": (
            Annotated[
                Text,
                _project(
                    "With a URL, the report log; by default bugs.csv.", "FILE", "--output", "-o"
                ),
            ],
            None,
        ),
        **options_with_data(Criteria, WhatIfOptions, Modelling, ProjectOptions),
        **{
            name: (kind, False if name == "allow_http" else None)
            for name, kind in PULL_OPTIONS.items()
        },
        "format": (OUTPUT_OPTIONS["format"], "table"),
        "debug": (OUTPUT_OPTIONS["debug"], False),
    },
    _init,
)
