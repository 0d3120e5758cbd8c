"""`like`: reading a product's earlier releases."""

from collections.abc import Sequence
from dataclasses import replace

from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats import reader
from srecli.options import DataOptions

_OF_THIS_TEST_ALONE = (
    "start",
    "end",
    "effort",
    "changes",
    "quiet_time",
    "after",
    "until",
    "interval",
    "expect",
)


def read_earlier(
    files: Sequence[str], options: DataOptions, group_by: str | None
) -> list[FailureData]:
    """They are read as the FILE is, but whole, and each on its own clock."""
    if files and group_by is not None:
        raise InputError(
            "--like cannot tell which of its failures belong to each group",
            "Choose one group with --where, in place of --group-by",
        )
    options = replace(options, **dict.fromkeys(_OF_THIS_TEST_ALONE))  # type: ignore[arg-type]
    return [reader.read(file, options) for file in files]
