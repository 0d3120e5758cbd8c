"""The files that a reading rests on, each with its SHA-256."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from srecli.data.failures import FailureData, Input
from srecli.errors import InputError, blaming
from srecli.formats.sources.content import Content, InMemory, load, source_name
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]
SIDE_FILES = tuple(each.name for each in fields(DataOptions) if each.metadata.get("is_file"))
"""The options that name a file."""


def with_inputs(
    files: Sequence[tuple[str, Content]], options: DataOptions
) -> tuple[DataOptions, tuple[Input, ...]]:
    """The options with their files loaded once, so that what is hashed is what is read."""
    inputs = [input_of("file", source, content) for source, content in files]
    loaded: dict[str, Any] = {}
    for option in SIDE_FILES:
        if (source := getattr(options, option)) is not None:
            with blaming(source_name(source)):
                content = load(source)
            inputs.append(input_of(option, source, content))
            loaded[option] = InMemory.of(source, content.whole())
    return replace(options, **loaded), tuple(inputs)


def with_provenance(
    groups: Groups, inputs: tuple[Input, ...], options: DataOptions, group_by: str | None
) -> Groups:
    """Each group's data, knowing all that it takes to read it again."""
    given = vars(options) | {each.option: each.source for each in inputs if each.option != "file"}

    def described(name: str, data: FailureData) -> FailureData:
        group = name or None
        return data.with_origin(inputs=inputs, options=given, grouped_by=group_by, group=group)

    return {
        name: data if isinstance(data, InputError) else described(name, data)
        for name, data in groups.items()
    }


def input_of(option: str, source: str, content: Content) -> Input:
    is_stored = source != "-" and not isinstance(source, InMemory)
    return Input(option, str(source), content.sha256, is_stored)
