"""Annotations for a command's own parameters: new flags, and the declared options that it names."""

from dataclasses import fields
from typing import Annotated

from srecli.declarations import Flag, flag_of
from srecli.options import DataOptions
from srecli.questions import Criteria, Modelling, ProjectOptions

Text = str | None
Texts = list[str] | None
_DECLARED = {
    each.name: flag_of(each)
    for holder in (DataOptions, Criteria, Modelling, ProjectOptions)
    for each in fields(holder)
}


def option(*names: str, help: str, panel: str, metavar: str | None = None) -> Flag:
    """An option that only the command line has."""
    return Flag(names, help, panel, metavar)


Config = Annotated[
    Text,
    option(help="Settings; by default the nearest srecli.toml.", metavar="FILE", panel="Project"),
]
NoConfig = Annotated[bool, option(help="Use no settings file.", panel="Project")]
GroupBy = Annotated[Texts, _DECLARED["group_by"]]
"""It is taken as a list, so that a second one can be refused."""
Sheet = Annotated[Text, _DECLARED["sheet"]]
Encoding = Annotated[Text, _DECLARED["encoding"]]
StartInterval = Annotated[str, _DECLARED["s"]]
Like = Annotated[Texts, _DECLARED["like"]]
Deadline = Annotated[Text, _DECLARED["deadline"]]
Whole = Annotated[bool, _DECLARED["whole"]]
Baseline = Annotated[Text, _DECLARED["baseline"]]
Every = Annotated[Text, _DECLARED["every"]]
Since = Annotated[Text, _DECLARED["since"]]
Product = Annotated[Text, _DECLARED["product"]]
Build = Annotated[Text, _DECLARED["build"]]
Note = Annotated[Text, _DECLARED["note"]]
